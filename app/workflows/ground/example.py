"""The worked example: Hanoi's Metro line 3 in Ba Đình, from chapter 4 of Vũ Ngọc Anh's thesis (2021)."""

from app.values.ground.tunnel import Lining
from app.values.site.site import Site
from app.values.site.structure import Structure
from catalog.formats.common.reading import SourceFile
from catalog.resources import shipped

SITE = Site(agr_g=0.0976, ground="A")
STRUCTURE = Structure(t1_s=0.9)
"""T1 is the softened column's period, since a tunnel moves with the ground."""
WATER_TABLE_M, TUNNEL_DEPTH_M, SOIL_POISSON = 5.0, 25.0, 0.3
LINING = Lining(3.0, 0.3, 25_000.0, 0.15, joints=6, joint_thickness_m=0.185)


def example_borehole() -> SourceFile:
    """The 60 m of soil over the bedrock. Its plasticity indices are assumed."""
    name = "metro_line_3_borehole.csv"
    return SourceFile(name, (shipped("data") / name).read_bytes())
