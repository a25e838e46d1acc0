"""A generator for a distribution model, written with the IMR routines. All figures are invented.

Plants make products and ship them to warehouses. Each depot gets all it needs from exactly one
warehouse. Which assignment costs least in production and freight?
"""

from itertools import product

from clipmops.mops import Imr

# Freight per tonne and kilometre, and how much of a warehouse's capacity a tonne takes.
FREIGHT = {"Flour": 0.08, "Pasta": 0.11}
TURNOVER = {"Flour": 0.02, "Pasta": 0.03}
# The tonnes that a plant can make of a product, and its cost per tonne.
PRODUCTION = {
    ("Bremen", "Flour"): (3000, 310),
    ("Erfurt", "Flour"): (2400, 295),
    ("Erfurt", "Pasta"): (1200, 640),
    ("Ulm", "Pasta"): (2000, 655),
}
CAPACITY = {"Hanover": 60, "Leipzig": 50, "Mannheim": 95}
DEMAND = {
    "Hamburg": {"Flour": 900, "Pasta": 450},
    "Berlin": {"Flour": 1100, "Pasta": 600},
    "Cologne": {"Flour": 800, "Pasta": 500},
    "Dresden": {"Flour": 450, "Pasta": 200},
    "Stuttgart": {"Flour": 600, "Pasta": 550},
    "Munich": {"Flour": 850, "Pasta": 500},
}
# Kilometres to the warehouses, in the order of CAPACITY.
DISTANCES = {
    "Bremen": (130, 370, 510),
    "Erfurt": (220, 150, 330),
    "Ulm": (580, 470, 220),
    "Hamburg": (160, 400, 570),
    "Berlin": (290, 190, 620),
    "Cologne": (290, 500, 250),
    "Dresden": (370, 120, 530),
    "Stuttgart": (520, 480, 130),
    "Munich": (630, 430, 350),
}


def generate() -> Imr:
    imr = Imr()

    def check(code: int) -> None:
        if code:
            raise RuntimeError(imr.xerror())

    def row(name: str, lower: float, upper: float) -> None:
        check(imr.xnwrow(imr.xm + 1, 0, name, lower, upper))

    def column(name: str, binary: bool, cost: float, entries: dict[str, float]) -> None:
        check(imr.xnwcol(imr.xn + 1, 0, name, binary, round(cost, 2), 0, 1 if binary else imr.xinf))
        rows = [imr.xgtinx(row_name, 0) for row_name in entries]
        check(imr.xptnzs(len(rows), rows, [imr.xn] * len(rows), list(entries.values())))

    for (plant, item), (most, _) in PRODUCTION.items():
        row(f"Make {item} in {plant}", -imr.xinf, most)
    for warehouse, item in product(CAPACITY, FREIGHT):
        row(f"Balance {item} in {warehouse}", 0, 0)
    for depot in DEMAND:
        row(f"Assign {depot}", 1, 1)
    for warehouse, most in CAPACITY.items():
        row(f"Capacity {warehouse}", -imr.xinf, most)

    for k, warehouse in enumerate(CAPACITY):
        for (plant, item), (_, making) in PRODUCTION.items():
            entries = {f"Make {item} in {plant}": 1.0, f"Balance {item} in {warehouse}": 1.0}
            cost = making + FREIGHT[item] * DISTANCES[plant][k]
            column(f"{item} from {plant} to {warehouse}", False, cost, entries)
    for (k, warehouse), (depot, needs) in product(enumerate(CAPACITY), DEMAND.items()):
        entries = {f"Balance {item} in {warehouse}": -tonnes for item, tonnes in needs.items()}
        entries[f"Assign {depot}"] = 1
        entries[f"Capacity {warehouse}"] = sum(TURNOVER[item] * needs[item] for item in needs)
        cost = sum(FREIGHT[item] * needs[item] for item in needs) * DISTANCES[depot][k]
        column(f"{warehouse} serves {depot}", True, cost, entries)
    check(imr.xgnimr())
    return imr


if __name__ == "__main__":
    solved = generate()
    if solved.xlpopt() or solved.xipopt():
        raise SystemExit(solved.xerror())
    print(f"Least cost: {solved.xzbest:,.2f}")
    for name in (f"{warehouse} serves {depot}" for depot in DEMAND for warehouse in CAPACITY):
        if solved.xintso[solved.xgtinx(name, 1)] == 1:
            print(name)
