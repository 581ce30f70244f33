<?xml version="1.0" encoding="utf-8"?>
<transitionSet xmlns:android="http://schemas.android.com/apk/res/android"
    android:duration="600"
    android:interpolator="@android:interpolator/fast_out_slow_in">
    <changeBounds>
        <arcMotion android:maximumAngle="60" />
    </changeBounds>
    <fade />
</transitionSet>
