// Half the plane through the axis of a sphere-cone, in metres. The tip is at the origin.
radius = 0.05;
angle = 25 * Pi / 180;
flank = 0.06;

// The depths of the domain at the tip, at the shoulder and at the end of the flank.
tip_depth = 1.1 * radius;
shoulder_depth = 1.4 * radius;
end_depth = 1.9 * radius;

// The cone's outward normal.
nx = -Sin(angle);
ny = Cos(angle);

shoulder_x = radius * (1 + nx);
shoulder_y = radius * ny;
end_x = shoulder_x + flank * ny;
end_y = shoulder_y - flank * nx;

Point(1) = {radius, 0, 0};
Point(2) = {0, 0, 0};
Point(3) = {shoulder_x, shoulder_y, 0};
Point(4) = {end_x, end_y, 0};
Point(5) = {-tip_depth, 0, 0};
Point(6) = {shoulder_x + shoulder_depth * nx, shoulder_y + shoulder_depth * ny, 0};
Point(7) = {end_x + end_depth * nx, end_y + end_depth * ny, 0};

Circle(1) = {2, 1, 3};
Line(2) = {3, 4};
Ellipse(3) = {5, 1, 5, 6};
Line(4) = {6, 7};
Line(5) = {2, 5};
Line(6) = {3, 6};
Line(7) = {4, 7};

Curve Loop(1) = {1, 6, -3, -5};
Curve Loop(2) = {2, 7, -4, -6};
Plane Surface(1) = {1};
Plane Surface(2) = {2};

// Ten layers, each 1.25 times as thick as the one below. The numbers count nodes.
Transfinite Curve{5, 6, 7} = 11 Using Progression 1.25;
Transfinite Curve{1, 3} = 6;
Transfinite Curve{2, 4} = 4;
Transfinite Surface{1, 2};

Physical Curve("heat shield") = {1, 2};
Physical Curve("inflow") = {3, 4};
Physical Curve("axis") = {5};
Physical Curve("outflow") = {7};
Physical Surface("air") = {1, 2};
