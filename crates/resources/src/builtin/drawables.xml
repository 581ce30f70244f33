<?xml version="1.0" encoding="utf-8"?>
<!-- The colour lists and drawables that the styles of widgets refer to. -->
<resources xmlns:android="http://schemas.android.com/apk/res/android">
    <item type="color" name="button_normal">
        <selector>
            <item android:state_enabled="false" android:color="?attr/colorOnSurface" android:alpha="0.12" />
            <item android:color="?attr/colorButtonNormal" />
        </selector>
    </item>
    <item type="color" name="button_accent">
        <selector>
            <item android:state_enabled="false" android:color="?attr/colorOnSurface" android:alpha="0.12" />
            <item android:color="?attr/colorAccent" />
        </selector>
    </item>
    <item type="color" name="button_primary">
        <selector>
            <item android:state_enabled="false" android:color="?attr/colorOnSurface" android:alpha="0.12" />
            <item android:color="?attr/colorPrimary" />
        </selector>
    </item>
    <item type="color" name="button_text">
        <selector>
            <item android:state_enabled="false" android:color="?attr/colorOnSurface" android:alpha="0.38" />
            <item android:color="?android:attr/textColorPrimary" />
        </selector>
    </item>
    <item type="color" name="button_text_accent">
        <selector>
            <item android:state_enabled="false" android:color="?attr/colorOnSurface" android:alpha="0.38" />
            <item android:color="?attr/colorAccent" />
        </selector>
    </item>
    <item type="color" name="button_text_primary">
        <selector>
            <item android:state_enabled="false" android:color="?attr/colorOnSurface" android:alpha="0.38" />
            <item android:color="?attr/colorPrimary" />
        </selector>
    </item>
    <item type="color" name="button_text_on_accent">
        <selector>
            <item android:state_enabled="false" android:color="?attr/colorOnSurface" android:alpha="0.38" />
            <item android:color="?android:attr/textColorPrimaryInverse" />
        </selector>
    </item>
    <item type="color" name="button_text_on_primary">
        <selector>
            <item android:state_enabled="false" android:color="?attr/colorOnSurface" android:alpha="0.38" />
            <item android:color="?attr/colorOnPrimary" />
        </selector>
    </item>
    <item type="color" name="control">
        <selector>
            <item android:state_enabled="false" android:color="?attr/colorOnSurface" android:alpha="0.26" />
            <item android:state_checked="true" android:color="?attr/colorControlActivated" />
            <item android:state_focused="true" android:color="?attr/colorControlActivated" />
            <item android:color="?attr/colorControlNormal" />
        </selector>
    </item>
    <item type="color" name="track">
        <selector>
            <item android:color="?attr/colorControlNormal" android:alpha="0.38" />
        </selector>
    </item>
    <item type="color" name="track_activated">
        <selector>
            <item android:color="?attr/colorControlActivated" android:alpha="0.3" />
        </selector>
    </item>

    <item type="drawable" name="btn_default">
        <ripple android:color="?attr/colorControlHighlight">
            <item>
                <inset android:insetLeft="4dp" android:insetTop="6dp" android:insetRight="4dp" android:insetBottom="6dp">
                    <shape>
                        <corners android:radius="2dp" />
                        <solid android:color="@android:color/button_normal" />
                        <padding android:left="8dp" android:top="4dp" android:right="8dp" android:bottom="4dp" />
                    </shape>
                </inset>
            </item>
        </ripple>
    </item>
    <item type="drawable" name="btn_borderless_material">
        <ripple android:color="?attr/colorControlHighlight">
            <item>
                <inset android:insetLeft="4dp" android:insetTop="6dp" android:insetRight="4dp" android:insetBottom="6dp">
                    <shape>
                        <corners android:radius="2dp" />
                        <solid android:color="#00000000" />
                        <padding android:left="8dp" android:top="4dp" android:right="8dp" android:bottom="4dp" />
                    </shape>
                </inset>
            </item>
            <item android:id="@android:id/mask">
                <inset android:drawable="#FFFFFF" android:insetLeft="4dp" android:insetTop="6dp" android:insetRight="4dp" android:insetBottom="6dp" />
            </item>
        </ripple>
    </item>
    <item type="drawable" name="list_divider_material">
        <shape>
            <size android:width="1dp" android:height="1dp" />
            <solid android:color="?attr/colorDivider" />
        </shape>
    </item>
    <item type="drawable" name="edit_text_material">
        <layer-list android:paddingLeft="4dp" android:paddingTop="10dp" android:paddingRight="4dp" android:paddingBottom="11dp">
            <item android:drawable="@android:color/control" android:gravity="bottom" android:height="1dp"
                android:left="4dp" android:right="4dp" android:bottom="7dp" />
        </layer-list>
    </item>
    <item type="drawable" name="btn_check_material">
        <selector>
            <item android:state_checked="true">
                <vector android:width="32dp" android:height="32dp" android:viewportWidth="32" android:viewportHeight="32">
                    <path android:fillColor="@android:color/control" android:fillType="evenOdd"
                        android:pathData="M9,7 h14 q2,0 2,2 v14 q0,2 -2,2 h-14 q-2,0 -2,-2 v-14 q0,-2 2,-2 z M14,21 l9,-9 -1.4,-1.4 -7.6,7.6 -3.6,-3.6 -1.4,1.4 z" />
                </vector>
            </item>
            <item>
                <vector android:width="32dp" android:height="32dp" android:viewportWidth="32" android:viewportHeight="32">
                    <path android:fillColor="@android:color/control" android:fillType="evenOdd"
                        android:pathData="M9,7 h14 q2,0 2,2 v14 q0,2 -2,2 h-14 q-2,0 -2,-2 v-14 q0,-2 2,-2 z M9,9 h14 v14 h-14 z" />
                </vector>
            </item>
        </selector>
    </item>
    <item type="drawable" name="btn_radio_material">
        <selector>
            <item android:state_checked="true">
                <vector android:width="32dp" android:height="32dp" android:viewportWidth="32" android:viewportHeight="32">
                    <path android:strokeColor="@android:color/control" android:strokeWidth="2"
                        android:pathData="M7,16 a9,9 0 1 0 18,0 a9,9 0 1 0 -18,0 z" />
                    <path android:fillColor="@android:color/control" android:fillType="evenOdd"
                        android:pathData="M11,16 a5,5 0 1 0 10,0 a5,5 0 1 0 -10,0 z" />
                </vector>
            </item>
            <item>
                <vector android:width="32dp" android:height="32dp" android:viewportWidth="32" android:viewportHeight="32">
                    <path android:strokeColor="@android:color/control" android:strokeWidth="2"
                        android:pathData="M7,16 a9,9 0 1 0 18,0 a9,9 0 1 0 -18,0 z" />
                </vector>
            </item>
        </selector>
    </item>
    <item type="drawable" name="switch_material">
        <selector>
            <item android:state_checked="true">
                <vector android:width="46dp" android:height="26dp" android:viewportWidth="46" android:viewportHeight="26">
                    <path android:fillColor="@android:color/track_activated" android:fillType="evenOdd"
                        android:pathData="M13,6 h20 a7,7 0 0 1 0,14 h-20 a7,7 0 0 1 0,-14 z" />
                    <path android:fillColor="@android:color/control" android:fillType="evenOdd"
                        android:pathData="M23,13 a10,10 0 1 0 20,0 a10,10 0 1 0 -20,0 z" />
                </vector>
            </item>
            <item>
                <vector android:width="46dp" android:height="26dp" android:viewportWidth="46" android:viewportHeight="26">
                    <path android:fillColor="@android:color/track" android:fillType="evenOdd"
                        android:pathData="M13,6 h20 a7,7 0 0 1 0,14 h-20 a7,7 0 0 1 0,-14 z" />
                    <path android:fillColor="#40000000" android:fillType="evenOdd"
                        android:pathData="M2.5,13.5 a10.5,10.5 0 1 0 21.0,0 a10.5,10.5 0 1 0 -21.0,0 z" />
                    <path android:fillColor="#F1F1F1" android:fillType="evenOdd"
                        android:pathData="M3,13 a10,10 0 1 0 20,0 a10,10 0 1 0 -20,0 z" />
                </vector>
            </item>
        </selector>
    </item>
    <item type="drawable" name="ic_ab_back_material">
        <vector android:autoMirrored="true"
            android:width="24dp" android:height="24dp" android:viewportWidth="24" android:viewportHeight="24">
            <path android:strokeColor="?attr/colorControlNormal" android:strokeWidth="2"
                android:pathData="M20,12 H6 M12.7,4.7 L5.4,12 L12.7,19.3" />
        </vector>
    </item>

    <!-- The spinners that Android animates, at one moment. -->
    <item type="drawable" name="progress_medium_material">
        <vector android:width="16dp" android:height="16dp" android:viewportWidth="48" android:viewportHeight="48">
            <path android:strokeColor="?attr/colorControlActivated" android:strokeWidth="4"
                android:pathData="M24,5 a19,19 0 1 1 -19,19" />
        </vector>
    </item>
    <item type="drawable" name="progress_indeterminate_horizontal">
        <layer-list>
            <item android:gravity="center_vertical" android:height="4dp">
                <color android:color="@android:color/track_activated" />
            </item>
            <item android:gravity="center_vertical" android:height="4dp">
                <inset android:drawable="?attr/colorControlActivated" android:insetLeft="20%" android:insetRight="40%" />
            </item>
        </layer-list>
    </item>

    <item type="drawable" name="progress_horizontal">
        <layer-list>
            <item android:id="@android:id/background" android:gravity="center_vertical" android:height="4dp">
                <color android:color="@android:color/track" />
            </item>
            <item android:id="@android:id/secondaryProgress" android:gravity="center_vertical" android:height="4dp">
                <clip android:drawable="@android:color/track_activated" />
            </item>
            <item android:id="@android:id/progress" android:gravity="center_vertical" android:height="4dp">
                <clip android:drawable="?attr/colorControlActivated" />
            </item>
        </layer-list>
    </item>
    <item type="drawable" name="seekbar_track_material">
        <layer-list>
            <item android:id="@android:id/background" android:gravity="center_vertical" android:height="2dp">
                <color android:color="@android:color/track" />
            </item>
            <item android:id="@android:id/secondaryProgress" android:gravity="center_vertical" android:height="2dp">
                <clip android:drawable="@android:color/track_activated" />
            </item>
            <item android:id="@android:id/progress" android:gravity="center_vertical" android:height="2dp">
                <clip android:drawable="?attr/colorControlActivated" />
            </item>
        </layer-list>
    </item>
    <item type="drawable" name="seekbar_thumb_material">
        <shape android:shape="oval">
            <size android:width="12dp" android:height="12dp" />
            <solid android:color="?attr/colorControlActivated" />
        </shape>
    </item>

    <!-- These show something only while they are touched. -->
    <item type="drawable" name="item_background_material">
        <ripple android:color="?attr/colorControlHighlight">
            <item android:drawable="#00000000" />
            <item android:id="@android:id/mask" android:drawable="#FFFFFF" />
        </ripple>
    </item>
    <item type="drawable" name="item_background_borderless_material">
        <ripple android:color="?attr/colorControlHighlight" />
    </item>
    <drawable name="list_selector_background">@android:drawable/item_background_material</drawable>
    <drawable name="menuitem_background">#00000000</drawable>
</resources>
