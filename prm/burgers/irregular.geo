// The unit square of space (x) and time (y), in unstructured triangles of one size.
size = 0.1;

Point(1) = {0, 0, 0, size};
Point(2) = {1, 0, 0, size};
Point(3) = {1, 1, 0, size};
Point(4) = {0, 1, 0, size};

Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};

Physical Curve("inflow") = {4, 1};
Physical Curve("outflow") = {2, 3};
Physical Surface("domain") = {1};
