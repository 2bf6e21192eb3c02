// Half of the basement in plane strain: one layer of hexahedra, 1 m thick. Its centre is at x = 0.
DefineConstant[ size = 1 ];
wall = 50;
e = 1e-3;
zs() = {0, -2.5, -4.6, -5.2, -9.7, -10.3, -14.5, -15.1, -19.3, -19.9, -24.9, -29.6, -37, -45};

Point(1) = {0, 0, 0}; Point(2) = {wall, 0, 0}; Point(3) = {170, 0, 0};
Line(1) = {2, 1}; Line(2) = {2, 3};
Transfinite Curve{1} = Ceil(10 / size) + 1 Using Progression 1.35^size;
Transfinite Curve{2} = Ceil(13 / size) + 1 Using Progression 1.33^size;
inner = 1; outer = 2;
For j In {1:#zs() - 1}
  drop = zs(j - 1) - zs(j);
  count = Ceil(drop / ((zs(j) < -30 ? 3 : 1.5) * size));
  a() = Extrude{0, 0, -drop}{ Curve{inner}; Layers{count}; Recombine; };
  b() = Extrude{0, 0, -drop}{ Curve{outer}; Layers{count}; Recombine; };
  inner = a(0); outer = b(0);
EndFor
Extrude{0, 1, 0}{ Surface{:}; Layers{1}; Recombine; }

layers() = {0, -2.5, -5.2, -10.3, -15.1, -19.9, -24.9, -29.6, -37, -45};
For k In {1:9}
  Physical Volume(Sprintf("clay_%g", k)) = Volume In BoundingBox{-e, -e, layers(k) - e, 999, 2, layers(k - 1) + e};
EndFor
floors() = {0, -5.2, -10.3, -15.1, -19.9, -24.9};
For k In {1:5}
  Physical Volume(Sprintf("dig_%g", k)) = Volume In BoundingBox{-e, -e, floors(k) - e, wall + e, 2, floors(k - 1) + e};
EndFor
Physical Surface("wall") = Surface In BoundingBox{wall - e, -e, -29.6 - e, wall + e, 2, e};

// Each slab is one bar from the centre to the wall. It ends just beyond the clay, on a support of its own.
ends() = {};
For k In {1:4}
  z = floors(k) + 0.6;
  head() = Point In BoundingBox{wall - e, -e, z - e, wall + e, e, z + e};
  p = newp; Point(p) = {-0.1, 0, z}; ends() += p;
  l = newl; Line(l) = {p, head(0)};
  Physical Curve(Sprintf("slab_%g", k)) = {l};
EndFor
Physical Point("slab_ends") = {ends()};
