"""LOWTRAN's deficits beside Minnett's table 4, and where the difference comes from.

python benchmarks/minnett_table_4.py PROFILES RESPONSE_4 RESPONSE_5
"""

import sys
from dataclasses import replace

import numpy as np

from config.regional import PublishedMonth, assumptions
from sst_algorithms.clear_sky import Profile
from tasks.profiles import Choice, choose_profiles, mean_air, read_responses, simulate_scenes
from tasks.regional import deficits_of, minus_table_4_k

# The real profiles most like his, and the range of their air in Celsius.
REAL = {
    "February": (Choice(region=(-90, -45, -180, 180), sst_c=(-1, 1, 3, 5, 7)), (-15, 15)),
    "July": (Choice(), (4, 15)),
}
LAPSE_K_PER_M, SURFACE_HPA, TROPOPAUSE_HPA = 0.006, 1012, 280  # ours; he gives these only as a figure


def made_like(his: PublishedMonth) -> Profile:
    """One profile with the surface air, surface humidity and column of water of his table 1."""
    hpa = np.linspace(SURFACE_HPA, 20, 200)
    kelvin = (his.air_c + 273.15) * (np.maximum(hpa, TROPOPAUSE_HPA) / SURFACE_HPA) ** (287 * LAPSE_K_PER_M / 9.81)
    power = his.humidity_g_per_kg / 1000 * SURFACE_HPA * 100 / 9.81 / his.water_kg_per_m2 - 1
    return Profile(
        "made", None, np.nan, np.nan, hpa, kelvin, his.humidity_g_per_kg / 1000 * (hpa / SURFACE_HPA) ** power
    )


def main(path: str, *response_paths: str) -> None:
    assumed = assumptions()
    responses = read_responses(response_paths, assumed)
    for month, (choice, (coldest_c, warmest_c)) in REAL.items():
        usable = choose_profiles([path], choice, assumed)
        real = [each for each in usable if coldest_c <= each.temperature_k[0] - 273.15 <= warmest_c]
        made, his_sea = made_like(assumed.table_4[month]), Choice(sst_c=(assumed.table_4[month].sst_c,))
        dry = replace(made, water_kg_per_kg=np.full_like(made.water_kg_per_kg, 1e-9))
        for name, profiles, seas, visibility_km in (
            (f"{len(real)} real profiles", real, choice, 50),
            ("his mean air", [made], his_sea, 50),
            ("that with visibility 300 km", [made], his_sea, 300),
            ("and with no water", [dry], his_sea, 300),
        ):
            scenes = simulate_scenes(profiles, responses, seas, assumptions(visibility_km=visibility_km))
            print(f"{month}, {name}: air {{air_c:.1f}} C, {{water_kg_per_m2:.1f}} kg/m2".format(**mean_air(profiles)))
            deficits = deficits_of(scenes)
            for channel, own_k in minus_table_4_k(deficits, month, assumed).items():
                print(f"  {channel}", *(f"{deficits[s][channel].mean_k:+.2f} ({k:+.2f})" for s, k in own_k.items()))


if __name__ == "__main__":
    main(*sys.argv[1:])
