// The rectangle [0, 2] x [0, 1] in two materials, meshed in opposite orientations.
// With -setnumber recombined 1 or 2, that many halves have quadrilaterals.
DefineConstant[recombined = 0];
Point(1) = {0, 0, 0, 0.6}; Point(2) = {0.5, 0, 0, 0.6}; Point(3) = {2, 0, 0, 0.6};
Point(4) = {2, 1, 0, 0.6}; Point(5) = {0.5, 1, 0, 0.6}; Point(6) = {0, 1, 0, 0.6};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5};
Line(5) = {5, 6}; Line(6) = {6, 1}; Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6}; Plane Surface(1) = {1};
Curve Loop(2) = {7, -4, -3, -2}; Plane Surface(2) = {2};
If (recombined > 0)
  Transfinite Curve{1:7} = 3; Transfinite Surface{1:recombined}; Recombine Surface{1:recombined};
EndIf

// Groups overlap, one name and one number serve two dimensions, and group 9 has no name.
Physical Point("corner", 1) = {1};
Physical Curve("côté gauche", 1) = {6};
Physical Curve("wall", 2) = {1, 2, -4, -5};
Physical Curve("steel", 3) = {1, 5, 6};
Physical Curve("interface", 4) = {7};
Physical Curve(9) = {3};
Physical Surface("steel", 1) = {1};
Physical Surface("clay", 5) = {2};
Physical Surface("plate", 6) = {1, 2};
