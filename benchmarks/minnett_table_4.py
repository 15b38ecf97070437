"""LOWTRAN's deficits on the real profiles most like those of Minnett's table 4.

python benchmarks/minnett_table_4.py PROFILES RESPONSE_4 RESPONSE_5
"""

import sys

import numpy as np

from config.regional import assumptions
from tasks.regional import Choice, choose_profiles, read_responses, simulate_scenes

CASES = {
    "February": (Choice(region=(-90, -45, -180, 180), sst_c=(-1, 1, 3, 5, 7)), (-15, 15)),
    "July": (Choice(), (4, 15)),
}


def main(profiles: str, *responses: str) -> None:
    for name, (choice, (coldest_c, warmest_c)) in CASES.items():
        usable = choose_profiles([profiles], choice, assumptions())
        chosen = [each for each in usable if coldest_c <= each.temperature_k[0] - 273.15 <= warmest_c]
        air_c = np.mean([each.temperature_k[0] for each in chosen]) - 273.15
        water = np.mean([-np.trapezoid(each.water_kg_per_kg, each.pressure_hpa) * 100 / 9.81 for each in chosen])
        print(f"{name}: {len(chosen)} profiles, air {air_c:.1f} C, water {water:.1f} kg/m2")
        for visibility_km in (50, 300):
            assumed = assumptions(visibility_km=visibility_km)
            scenes = simulate_scenes(chosen, read_responses(responses, assumed), choice, assumed)
            for secant, own in scenes.by_secant().items():
                t4_k, t5_k = np.mean(own.t4_k - own.sst_k), np.mean(own.t5_k - own.sst_k)
                print(f"  visibility {visibility_km} km, secant {secant:.2f}: T4 {t4_k:+.2f} K, T5 {t5_k:+.2f} K")


if __name__ == "__main__":
    main(*sys.argv[1:])
