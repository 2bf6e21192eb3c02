Point(1) = {0, 0, 0}; Point(2) = {0, 0, 3}; Line(1) = {1, 2}; Transfinite Curve{1} = 2;
Physical Curve("post") = {1};
