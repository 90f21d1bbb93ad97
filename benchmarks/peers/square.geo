// The unit square for the workload `allen-cahn-gmsh`: about 46,000 nodes.
// usage: gmsh -2 -format msh22 square.geo -o square.msh
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1};
Physical Curve(1) = {1, 2, 3, 4};
Physical Surface(2) = {1};
Mesh.Algorithm = 5;
Mesh.MeshSizeMin = 0.0054;
Mesh.MeshSizeMax = 0.0054;
