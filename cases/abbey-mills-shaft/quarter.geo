// A quarter of the shaft and its ground: a section of quadrangles, turned about the z axis.
DefineConstant[ size = 1 ];
radius = 14.4;
e = 1e-3;
zs() = {0, -5, -10, -13, -18, -24, -28, -36, -43, -50, -57, -64, -71, -84, -120};

Point(1) = {0, 0, 0}; Point(2) = {radius, 0, 0}; Point(3) = {93, 0, 0};
Line(1) = {2, 1}; Line(2) = {2, 3};
Transfinite Curve{1} = Ceil(3 / size) + 1 Using Progression 1.8^size;
Transfinite Curve{2} = Ceil(6 / size) + 1 Using Progression 1.85^size;
inner = 1; outer = 2;
For j In {1:#zs() - 1}
  drop = zs(j - 1) - zs(j);
  count = Ceil(drop / ((zs(j) < -84 ? 12 : 3.5) * size));
  a() = Extrude{0, 0, -drop}{ Curve{inner}; Layers{count}; Recombine; };
  b() = Extrude{0, 0, -drop}{ Curve{outer}; Layers{count}; Recombine; };
  inner = a(0); outer = b(0);
EndFor
Extrude{{0, 0, 1}, {0, 0, 0}, Pi / 2}{ Surface{:}; Layers{4}; Recombine; }

r = radius + e;
Physical Volume("made_ground") = Volume In BoundingBox{-e, -e, -10 - e, 99, 99, e};
Physical Volume("terrace") = Volume In BoundingBox{-e, -e, -13 - e, 99, 99, -10 + e};
Physical Volume("london_clay") = Volume In BoundingBox{-e, -e, -18 - e, 99, 99, -13 + e};
Physical Volume("lambeth_clay") = Volume In BoundingBox{-e, -e, -28 - e, 99, 99, -18 + e};
Physical Volume("lambeth_sand") = Volume In BoundingBox{-e, -e, -36 - e, 99, 99, -28 + e};
Physical Volume("thanet_sand") = Volume In BoundingBox{-e, -e, -50 - e, 99, 99, -36 + e};
Physical Volume("chalk") = Volume In BoundingBox{-e, -e, -999, 99, 99, -50 + e};
Physical Volume("upper_core") = Volume In BoundingBox{-e, -e, -13 - e, r, r, -5 + e};
Physical Volume("core") = Volume In BoundingBox{-e, -e, -999, r, r, -28 + e};
floors() = {0, 5, 10, 18, 28, 36, 43, 50, 57, 64, 71};
For k In {1:10}
  Physical Volume(Sprintf("dig_%g", floors(k))) = Volume In BoundingBox{-e, -e, -floors(k) - e, r, r, e - floors(k - 1)};
EndFor

// A curved face is upright, and reaches both planes of symmetry.
soil() = {}; chalk() = {}; far() = {};
faces() = Surface{:};
For i In {0:#faces() - 1}
  box() = BoundingBox Surface{faces(i)};
  If (box(3) > 1 && box(4) > 1 && box(5) - box(2) > 1)
    If (box(3) > 90)
      far() += faces(i);
    ElseIf (box(2) > -50 - e)
      soil() += faces(i);
    ElseIf (box(2) > -84 - e)
      chalk() += faces(i);
    EndIf
  EndIf
EndFor
Physical Surface("far") = {far()};
Physical Surface("wall") = {soil(), chalk()};
Physical Surface("wall_in_soil") = {soil()};
Physical Surface("wall_in_chalk") = {chalk()};
