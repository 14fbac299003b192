"""Sculpts in scenes: grids, mesh files and exporting."""

import numpy as np
from support import CommandTest, Ply, ball, nifti


class Sculpt(CommandTest):
    def scene(self, **fields):
        return self.write("s.json", {"objects": [{"type": "sculpt"} | fields]})

    def surface(self, **fields):
        self.command("run", self.scene(**fields), "--seconds", 0, "-o", "out")
        return Ply(self.folder / "out/sculpt/000000.ply")

    def test_a_pulled_grid_exports_with_its_uvs(self):
        mesh = self.surface(grid=[5, 3], size=[4, 2], pulls=[{"vertex": 7, "amount": 2}])
        self.assert_near(mesh.positions[7], [0, 0.4, 0], 1e-6)
        self.assert_near(np.delete(mesh.positions[:, 1], 7), 0, 0)
        self.assert_near(mesh.uvs[:, 0], mesh.positions[:, 0] / 4 + 0.5, 1e-6)
        self.assert_near(np.sort(mesh.uvs[::5, 1]), [0, 0.5, 1], 1e-6)

        (self.folder / "out/sculpt/000000.ply").rename(self.folder / "pulled.ply")
        again = self.surface(mesh="pulled.ply")
        self.assert_near(again.uvs[again.triangles], mesh.uvs[mesh.triangles], 0)

    def test_every_mesh_format_that_is_written_can_be_pulled_without_tearing(self):
        self.write("ball.nii", nifti(ball()))
        in_metres = ["--spacing", "1000,1000,1000", "--units", "m"]
        for name in ["ball.ply", "ball.stl", "ball.obj", "ball.glb"]:
            volume = self.result("mesh", "ball.nii", "--iso", 0, *in_metres, "-o", name)["volume"]
            self.assert_near(self.surface(mesh=name).volume(), volume, 1e-2)
            pulled = self.surface(mesh=name, radius=3, pull=[0.3, 0.3, 0.3], pulls=[{}])
            self.assert_watertight(pulled)
            self.assertGreater(abs(pulled.volume() - volume), 0.1)

    def test_text_meshes_are_read_as_editors_save_them(self):
        header = "element vertex 3\nproperty float x\nproperty float y\nproperty float z\n"
        header += "element face 1\nproperty list uchar int vertex_indices\nend_header\n"
        corners = "vertex 0 0 0\nvertex 2 0 0\nvertex 0 0 3\n"
        for name, text in [
            ("a.obj", "v 0 0 0\nv 2 0 0\nv 0 0 3\nv 9 9 9\nf 1 2 3"),
            ("a.ply", f"ply\nformat ascii 1.0\n{header}0 0 0\n2 0 0\n0 0 3\n3 0 1 2"),
            ("a.stl", f"solid\nfacet normal 0 1 0\nouter loop\n{corners}endloop\nendsolid"),
        ]:
            for encoding in ["utf-8", "utf-8-sig", "utf-16"]:
                self.write(name, text.replace("\n", "\r\n").encode(encoding))
                self.assert_near(self.surface(mesh=name).areas(), [3], 1e-6)

    def test_bad_fields_and_files_are_named(self):
        self.write("junk.obj", "v 0 0 0\n")
        for message, fields in [
            ("objects[0].radius", {"radius": 0}),
            ("pulls[0].vertex", {"grid": [2, 2], "pulls": [{"vertex": 4}]}),
            ("_height", {"min_height": 1, "max_height": 0}),
            ("junk.obj", {"mesh": "junk.obj"}),
            ("none.glb", {"mesh": "none.glb"}),
        ]:
            self.refused(message, "run", self.scene(**fields), "--seconds", 0)
