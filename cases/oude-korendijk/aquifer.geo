// A quarter of the aquifer and its cover, around a well on the z axis. Each ring is a fixed share wider than the last.
DefineConstant[ rings = 36 ];
Point(1) = {0, 0, -25}; Point(2) = {6000, 0, -25}; Line(1) = {1, 2};
Transfinite Curve{1} = rings + 1 Using Progression 1200^(1 / rings);
sand() = Extrude{0, 0, 7}{ Curve{1}; Layers{1}; Recombine; };
cover() = Extrude{0, 0, 18}{ Curve{sand(0)}; Layers{1}; Recombine; };
a() = Extrude{{0, 0, 1}, {0, 0, 0}, Pi / 2}{ Surface{sand(1)}; Layers{8}; Recombine; };
b() = Extrude{{0, 0, 1}, {0, 0, 0}, Pi / 2}{ Surface{cover(1)}; Layers{8}; Recombine; };
Physical Volume("aquifer") = {a(1)};
Physical Volume("cover") = {b(1)};
Physical Surface("far") = {a(3)};
