<?xml version="1.0" encoding="utf-8"?>
<resources>
    <color name="ink">#1B1F3B</color>
    <color name="muted">#6B7194</color>
    <color name="paper">#F4F5FB</color>
    <color name="indigo">#5B5FEF</color>
    <color name="coral">#FF6B6B</color>
    <color name="sun">#FFC857</color>
    <dimen name="gap">24dp</dimen>
    <string name="title">Render nodes</string>
    <string name="hint">Click or press space to go back</string>
</resources>
