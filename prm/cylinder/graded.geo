// The region ahead of a cylinder of unit radius in a flow along +x, in unstructured triangles that
// are smallest ahead of the nose.
upstream = 2.2; // the semi-axes of the inflow boundary
sideways = 4;

nose_size = 0.085;
shoulder_size = 0.17;
upstream_size = 0.115;
sideways_size = 0.95;

Point(1) = {0, 0, 0};
Point(2) = {0, -1, 0, shoulder_size};
Point(3) = {-1, 0, 0, nose_size};
Point(4) = {0, 1, 0, shoulder_size};
Point(5) = {0, sideways, 0, sideways_size};
Point(6) = {-upstream, 0, 0, upstream_size};
Point(7) = {0, -sideways, 0, sideways_size};

Circle(1) = {2, 1, 3};
Circle(2) = {3, 1, 4};
Line(3) = {4, 5};
Ellipse(4) = {5, 1, 5, 6};
Ellipse(5) = {6, 1, 7, 7};
Line(6) = {7, 2};
Curve Loop(1) = {1:6};
Plane Surface(1) = {1};

Physical Curve("wall") = {1, 2};
Physical Curve("outflow") = {3, 6};
Physical Curve("inflow") = {4, 5};
Physical Surface("fluid") = {1};
