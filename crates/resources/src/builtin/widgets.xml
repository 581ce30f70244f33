<?xml version="1.0" encoding="utf-8"?>
<!-- The styles and drawables of widgets. A style is named without its library. -->
<resources xmlns:android="http://schemas.android.com/apk/res/android">
    <style name="Widget" />
</resources>
