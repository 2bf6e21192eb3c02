// A column of bricks on one half and wedges on the other, with a plate on top and a post on that. Tetrahedra stand apart.
// column.med is its mesh of order 2, with Mesh.SecondOrderIncomplete = 1, as Gmsh 4.15 saves it.
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0};
Line(1) = {1, 2}; Line(2) = {2, 3};
Transfinite Curve{1, 2} = 2;
quads[] = Extrude{0, 1, 0}{ Curve{1}; Layers{1}; Recombine; };
triangles[] = Extrude{0, 1, 0}{ Curve{2}; Layers{1}; };
bricks[] = Extrude{0, 0, 3}{ Surface{quads[1]}; Layers{2}; Recombine; };
wedges[] = Extrude{0, 0, 3}{ Surface{triangles[1]}; Layers{2}; Recombine; };
Point(101) = {3, 0, 0}; Point(102) = {4, 0, 0}; Line(101) = {101, 102};
Transfinite Curve{101} = 2;
foot[] = Extrude{0, 1, 0}{ Curve{101}; Layers{1}; };
tetrahedra[] = Extrude{0, 0, 3}{ Surface{foot[1]}; Layers{1}; };
corner[] = Point In BoundingBox{-0.1, -0.1, 2.9, 0.1, 0.1, 3.1};
post[] = Extrude{0, 0, 2}{ Point{corner[0]}; Layers{2}; };
Physical Volume("soil", 1) = {bricks[1], wedges[1]};
Physical Volume("rock", 2) = {tetrahedra[1]};
Physical Surface("plate", 3) = {bricks[0], wedges[0]};
Physical Surface("base", 4) = {quads[1], triangles[1], foot[1]};
Physical Curve("post", 5) = {post[1]};
