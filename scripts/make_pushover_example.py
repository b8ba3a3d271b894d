"""Write the worked example's tables, from a 9-storey shear building: python -m scripts.make_pushover_example"""

from benchmarks.opensees_models import ShearBuilding
from catalog.resources import shipped


def main() -> None:
    storeys, pushovers = ShearBuilding(storeys=9, period=1.07, base_strength=0.07).tables(drift=0.015)
    for table in (storeys, *pushovers):
        (shipped("data") / "examples" / table.name).write_bytes(table.content)


if __name__ == "__main__":
    main()
