// A sector of the region ahead of a sphere of unit radius in a flow along +x, in unstructured
// tetrahedra.
sector = Pi / 4; // between the planes of symmetry
upstream = 1.8; // the semi-axes of the inflow boundary
sideways = 2.6;

nose_size = 0.3;
shoulder_size = 0.45;
upstream_size = 0.5;
sideways_size = 1.1;

Point(1) = {0, 0, 0};
Point(2) = {-1, 0, 0, nose_size};
Point(3) = {0, 1, 0, shoulder_size};
Point(4) = {0, Cos(sector), Sin(sector), shoulder_size};
Point(5) = {-upstream, 0, 0, upstream_size};
Point(6) = {0, sideways, 0, sideways_size};
Point(7) = {0, sideways * Cos(sector), sideways * Sin(sector), sideways_size};

Circle(1) = {2, 1, 3};
Circle(2) = {3, 1, 4};
Circle(3) = {4, 1, 2};
Ellipse(4) = {5, 1, 6, 6};
Circle(5) = {6, 1, 7};
Ellipse(6) = {7, 1, 7, 5};
Line(7) = {2, 5};
Line(8) = {3, 6};
Line(9) = {4, 7};

Curve Loop(1) = {1, 2, 3};
Surface(1) = {1} In Sphere {1};
Curve Loop(2) = {4, 5, 6};
Surface(2) = {2};
Curve Loop(3) = {2, 9, -5, -8};
Plane Surface(3) = {3};
Curve Loop(4) = {1, 8, -4, -7};
Plane Surface(4) = {4};
Curve Loop(5) = {3, 7, -6, -9};
Plane Surface(5) = {5};
Surface Loop(1) = {1:5};
Volume(1) = {1};

Physical Surface("wall") = {1};
Physical Surface("inflow") = {2};
Physical Surface("outflow") = {3};
Physical Surface("symmetry") = {4, 5};
Physical Volume("fluid") = {1};
