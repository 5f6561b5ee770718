"""Writes day.csv: a made-up day on which each example case is driven once. No train made it.

The rows are written to meet the cases, so they show how a replay works and nothing more.
"""

import csv
from collections.abc import Mapping
from datetime import datetime, timedelta
from pathlib import Path

COLUMNS = "step level mode speed symbols texts brake permitted target action message packets"
BEGINNING = datetime(2026, 3, 2, 8)
STANDING = {"speed": 0, "symbols": "-", "texts": "-", "brake": "-", "permitted": "-", "target": "-"}
RUNNING = STANDING | {"level": "2", "mode": "FS", "symbols": "MO11 ST03", "permitted": 160}
IN_PZB = {"level": "NTC", "mode": "SN", "symbols": "MO19", "permitted": "-", "target": "-"}

# Each trip starts on the hour. A row is its second, its step, and what changes in it.
TRIPS: dict[str, list[tuple[int, str, Mapping[str, object]]]] = {
    "L2_SoM_Level2_3": [
        (0, "1", STANDING | {"level": "2", "mode": "SB", "symbols": "MO13"}),
        (30, "2", {}),
        (45, "3", {}),
        (60, "4", {}),
        (70, "", {"message": 155}),
        (72, "", {"message": 32}),
        (73, "", {"message": 159}),
        (75, "5", {"symbols": "MO13 ST03"}),
        (90, "6", {"action": "validate-train-data"}),
        (120, "7", {"action": "start"}),
        (123, "", {"symbols": "MO10 ST03", "texts": "Befehl einholen", "message": 2}),
        (130, "8", {"action": "ack-plain-text", "texts": "-"}),
        (140, "9", {}),
        (300, "10", {"action": "ack-sr", "mode": "SR", "symbols": "MO03 MO09 ST03"}),
        (310, "11", {"speed": 10}),
        (335, "", {"speed": 25, "symbols": "MO09 ST03"}),
        (380, "12", {"speed": 30}),
        (450, "13", {"message": 3, "packets": "15 21 27 80"}),
        (451, "", {"mode": "OS", "symbols": "MO08 ST03"}),
        (454, "14", {"action": "ack-os", "symbols": "MO07 ST03"}),
        (480, "end", {"speed": 30}),
    ],
    "ESC-DE-01-B2-L2_07_DgF_Durchfahrt": [
        (0, "start", RUNNING | {"speed": 155, "permitted": 200, "target": 0}),
        (20, "1", {}),
        (60, "2", {}),
        (65, "", {"message": 3, "packets": "15 68", "target": 160}),
        (120, "3", {"symbols": "MO11 ST03 TC12", "permitted": 160, "target": "-"}),
        (170, "", {"symbols": "MO11 ST04 TC12"}),
        (240, "4", {}),
        (300, "5", {"symbols": "MO11 ST04"}),
        (315, "", {"symbols": "MO11 ST03", "message": 159}),
        (320, "", {"message": 3, "packets": "15", "permitted": 200}),
        (360, "end", {"speed": 170}),
    ],
    "L2_Levelwechsel_L2_LSTM_auto": [
        (0, "start", RUNNING | {"speed": 155, "permitted": 200, "target": 160}),
        (10, "1", {}),
        (30, "2", {}),
        (33, "3", {"message": 3, "packets": "15 41", "symbols": "LE08 MO11 ST03"}),
        (48, "4", {}),
        (51, "5", {"message": 3, "packets": "15 41"}),
        (55, "6", {"symbols": "LE09 MO11 ST03"}),
        (58, "7", {"action": "ack-level-ntc", "symbols": "LE08 MO11 ST03"}),
        (76, "8", IN_PZB),
        (100, "end", {"speed": 155}),
    ],
    "ESC-DE-02-B3-L2_02_Levelwechsel_L2_LNTC_auto": [
        (0, "start", RUNNING | {"speed": 155, "target": 0}),
        (10, "1", {}),
        (30, "2", {}),
        (32, "3", {"message": 3, "packets": "15 41"}),
        (34, "4", {"symbols": "LE08 MO11 ST03"}),
        (40, "5", {"message": 3, "packets": "15 41"}),
        (42, "6", {}),
        (55, "7", {"symbols": "LE09 MO11 ST03"}),
        (58, "8", {"action": "ack-level-ntc", "symbols": "LE08 MO11 ST03"}),
        (76, "9", IN_PZB),
        (100, "end", {"speed": 155}),
    ],
    "DEMO_langsamfahrstelle": [
        (0, "start", RUNNING | {"speed": 120, "permitted": 120}),
        (20, "1", {}),
        (25, "", {"message": 24, "packets": "65", "target": 60}),
        (60, "2", {"speed": 120}),
        (110, "", {"speed": 58, "permitted": 60, "target": "-"}),
        (150, "3", {"permitted": 120}),
        (200, "end", {"speed": 110}),
    ],
    "DEMO_trip": [
        (0, "start", RUNNING | {"speed": 14, "permitted": 15, "target": 0}),
        (47, "1", {"speed": 14}),
        (48, "", {"mode": "TR", "symbols": "MO04 ST01 ST03", "brake": "emergency"}),
        (53, "2", {"speed": 0, "symbols": "MO05 ST01 ST03", "permitted": "-", "target": "-"}),
        (57, "", {"action": "ack-trip", "mode": "PT", "symbols": "MO06 ST03", "brake": "-"}),
        (58, "", {"speed": 0}),
        (66, "3", {"action": "start"}),
        (70, "", {"action": "ack-sr", "mode": "SR", "symbols": "MO09 ST03"}),
        (95, "end", {"speed": 25}),
    ],
}


def write_day(path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write("Simulated recording: no train made these rows\n")
        table = csv.DictWriter(file, ["date", "time", *COLUMNS.split()], lineterminator="\n")
        table.writeheader()
        for hour, rows in enumerate(TRIPS.values()):
            for second, step, changes in rows:
                moment = BEGINNING + timedelta(hours=hour, seconds=second)
                table.writerow(
                    {"date": moment.date(), "time": moment.time(), "step": step, **changes}
                )


if __name__ == "__main__":
    write_day(Path(__file__).with_name("day.csv"))
