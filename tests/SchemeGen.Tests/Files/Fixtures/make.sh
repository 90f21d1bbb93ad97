#!/bin/sh
# Makes the meshes in this folder. They come from Gmsh 4.8.4; another version may give other numbers of cells.
set -e
cd "$(dirname "$0")"
mesh() { name=$1; shift; gmsh -v 2 "${name%%-*}.geo" "$@" -o "$name.msh"; }

for format in 22 41; do
  mesh plate-$format -2 -format msh$format
  mesh plate-$format-binary -2 -format msh$format -bin
  mesh plate-$format-parametric -2 -format msh$format -save_parametric
  mesh plate-$format-partitioned -2 -format msh$format -part 2 -part_ghosts
done
mesh plate-41-all -2 -save_all
mesh plate-40 -2 -format msh40
mesh plate-mixed -2 -setnumber recombined 1
mesh plate-quadrilaterals -2 -setnumber recombined 2
mesh plate-curved -2 -order 2 -setnumber recombined 2
mesh plate-outline -1
mesh block-22 -3 -format msh22
mesh block-41-binary -3 -bin
mesh block-prisms -3 -setnumber layered 1
mesh block-hexahedra -3 -setnumber layered 2
mesh block-surface -2
mesh rod -1
