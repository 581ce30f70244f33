<?xml version="1.0" encoding="utf-8"?>
<!-- The plain values under @android:. -->
<resources>
    <color name="transparent">#00000000</color>
    <color name="black">#000000</color>
    <color name="white">#FFFFFF</color>
    <color name="darker_gray">#AAAAAA</color>
    <color name="background_dark">#000000</color>
    <color name="background_light">#FFFFFF</color>
    <color name="holo_blue_bright">#00DDFF</color>
    <color name="holo_blue_light">#33B5E5</color>
    <color name="holo_blue_dark">#0099CC</color>
    <color name="holo_green_light">#99CC00</color>
    <color name="holo_green_dark">#669900</color>
    <color name="holo_orange_light">#FFBB33</color>
    <color name="holo_orange_dark">#FF8800</color>
    <color name="holo_purple">#AA66CC</color>
    <color name="holo_red_light">#FF4444</color>
    <color name="holo_red_dark">#CC0000</color>
    <color name="primary_text_dark">#FFFFFF</color>
    <color name="primary_text_light">#000000</color>
    <color name="primary_text_holo_dark">#F3F3F3</color>
    <color name="primary_text_holo_light">#000000</color>
    <color name="secondary_text_dark">#BEBEBE</color>
    <color name="secondary_text_light">#323232</color>
    <color name="tertiary_text_dark">#808080</color>
    <color name="tertiary_text_light">#808080</color>
    <color name="tab_indicator_text">#808080</color>

    <drawable name="screen_background_dark">#000000</drawable>
    <drawable name="screen_background_light">#FFFFFF</drawable>
    <drawable name="screen_background_dark_transparent">#80000000</drawable>
    <drawable name="screen_background_light_transparent">#80FFFFFF</drawable>

    <integer name="config_shortAnimTime">200</integer>
    <integer name="config_mediumAnimTime">400</integer>
    <integer name="config_longAnimTime">500</integer>

    <dimen name="app_icon_size">48dp</dimen>

    <string name="ok">OK</string>
    <string name="cancel">Cancel</string>
    <string name="yes">OK</string>
    <string name="no">Cancel</string>
    <string name="copy">Copy</string>
    <string name="cut">Cut</string>
    <string name="paste">Paste</string>
    <string name="search_go">Search</string>
    <string name="untitled">&lt;Untitled></string>
</resources>
