// The interval [1, 4] in six cells.
Point(1) = {1, 0, 0}; Point(2) = {4, 0, 0};
Line(1) = {1, 2}; Transfinite Curve{1} = 7 Using Progression 1.2;
Physical Point("inlet") = {1};
Physical Curve("rod") = {1};
