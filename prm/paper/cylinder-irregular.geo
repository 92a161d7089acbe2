// The paper's domain in unstructured triangles. They are smallest ahead of the nose, and grow towards
// the shoulders and beyond a parabola that encloses the shock layer.
Include "../cylinder/irregular.geo";

Field[1] = MathEval;
Field[1].F = "0.118 + 0.052 * y^2 + 0.5 * max(0, y^2 / 4 - x - 1.7)";
Background Field = 1;
Mesh.MeshSizeFromPoints = 0;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeMax = 1.2;
