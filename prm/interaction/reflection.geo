// A channel of unit height with a ramp of 10 degrees, whose shock reflects from the top.
slope = Tan(Pi / 18);
Point(1) = {0, 0, 0};
Point(2) = {0.5, 0, 0};
Point(3) = {3.2, 2.7 * slope, 0};
Point(4) = {3.2, 1, 0};
Point(5) = {0, 1, 0};
For i In {1:5}
  Line(i) = {i, i % 5 + 1};
EndFor
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};
Physical Curve("wall") = {1, 2, 4};
Physical Curve("outflow") = {3};
Physical Curve("inflow") = {5};
Physical Surface("gas") = {1};
