function main(n) {
  const meshes = Array.from({ length: 100 }, () => new Mesh());
  const velocity = new Vector(1.5, -0.5);
  for (let round = 0; round < n; round++) {
    for (const mesh of meshes) {
      mesh.position.copy(mesh.position.plus(velocity.times(0.25)));
      if (mesh.position.compare(velocity.times(40)) > 0) mesh.position.copy(velocity.times(-1));
    }
  }
  return meshes.reduce((sum, mesh) => sum + mesh.position.x, 0);
}
