// The cross-section of an insulated pipe. To mesh it: gmsh -2 -format msh41 pipe.geo
radii[] = {0.3, 0.6, 1};
Point(1) = {0, 0, 0};
For i In {0:2}
  r = radii[i];
  p = 10 * (i + 1);
  For k In {0:3}
    Point(p + k) = {r * Round(Cos(k * Pi / 2)), r * Round(Sin(k * Pi / 2)), 0, 0.13 * r};
  EndFor
  For k In {0:3}
    Circle(p + k) = {p + k, 1, p + (k + 1) % 4};
  EndFor
  Curve Loop(i + 1) = {p:p + 3};
EndFor
Plane Surface(1) = {2, 1};
Plane Surface(2) = {3, 2};

Physical Surface("wall") = {1};
Physical Surface("insulation") = {2};
Physical Curve("bore") = {10:13};
Physical Curve("outside") = {30:33};
