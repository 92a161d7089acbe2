// An ellipsoid with the semi-axes 1, 1.5 and 1, in m. A fitted shock needs no mesh of the gas.
SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 0, 1};
Dilate{{0, 0, 0}, {1, 1.5, 1}}{Volume{1};}
Physical Surface("wall") = {Surface{:}};
