"""Draws a scene with Qt Quick: main.py SCENE.json PICTURE.png

Saves a picture, then prints the cpu and frame time of each frame in milliseconds, a line each,
until it is stopped. QSG_RHI_BACKEND chooses the back end.

cpu ends when Qt has recorded the frame's commands, before it submits them. frame runs from the
start of one frame to that of the next, with vsync off, so it includes presenting.
"""

import json
import os
import sys
from pathlib import Path
from time import perf_counter

# One thread, so that a frame's work is all inside its time.
os.environ.update(QSG_RENDER_LOOP="basic", QSG_NO_VSYNC="1", QT_QPA_UPDATE_IDLE_TIME="0")

from PySide6.QtCore import Qt, QTimer, QUrl
from PySide6.QtGui import QColor, QGuiApplication
from PySide6.QtQuick import QQuickView


def main(scene_path: Path, picture_path: str):
    scene = json.loads(scene_path.read_text())
    app = QGuiApplication([])
    view = QQuickView()
    view.setFlags(Qt.FramelessWindowHint)
    view.setColor(QColor(*scene["background"]))
    view.setResizeMode(QQuickView.SizeRootObjectToView)
    view.resize(*scene["window"])
    frame = scene["pictured_frame"]
    folder = QUrl.fromLocalFile(f"{scene_path.resolve().parent}/")
    view.setInitialProperties({"json": json.dumps(scene), "folder": folder})
    view.setSource(QUrl.fromLocalFile(str(Path(__file__).with_name(f"{scene['kind'].title()}.qml"))))
    root = view.rootObject()
    if root is None:
        sys.exit("the QML did not load")
    root.setProperty("frame", frame)
    start = recorded = None

    def note_recorded():
        nonlocal recorded
        recorded = perf_counter()

    def advance():
        nonlocal start, frame
        if start is None:
            view.grabWindow().save(picture_path)
        else:
            print((recorded - start) * 1e3, (perf_counter() - start) * 1e3, flush=True)
        frame += 1
        start = perf_counter()
        root.setProperty("frame", frame)
        view.update()

    # The timer merges swaps that nobody asked for, such as that of a second expose event.
    next_frame = QTimer(singleShot=True, interval=0, timeout=advance)
    view.afterRendering.connect(note_recorded)
    view.frameSwapped.connect(next_frame.start)
    view.show()
    sys.exit(app.exec())


main(Path(sys.argv[1]), sys.argv[2])
