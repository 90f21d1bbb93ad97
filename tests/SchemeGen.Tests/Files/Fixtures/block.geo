// The box [0, 1] x [0, 2] x [0, 3]. With -setnumber layered 1 it has prisms, and with 2 hexahedra.
DefineConstant[layered = 0];
Point(1) = {0, 0, 0, 2}; Point(2) = {1, 0, 0, 2}; Point(3) = {1, 2, 0, 2}; Point(4) = {0, 2, 0, 2};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
If (layered == 2)
  Transfinite Curve{1:4} = 3; Transfinite Surface{1}; Recombine Surface{1};
EndIf
If (layered > 0)
  made[] = Extrude {0, 0, 3} { Surface{1}; Layers{2}; Recombine; };
Else
  made[] = Extrude {0, 0, 3} { Surface{1}; };
EndIf
Physical Curve("edge") = {1};
Physical Surface("base") = {1};
Physical Surface("sides") = {made[{2:5}]};
Physical Volume("block") = {made[1]};
