<?xml version="1.0" encoding="utf-8"?>
<!-- The interpolators, tweens, animators and transitions under @android:. An item that holds an
     element stands for a file with that root. -->
<resources xmlns:android="http://schemas.android.com/apk/res/android">
    <item type="interpolator" name="accelerate_quad">
        <accelerateInterpolator android:factor="1" />
    </item>
    <item type="interpolator" name="accelerate_cubic">
        <accelerateInterpolator android:factor="1.5" />
    </item>
    <item type="interpolator" name="accelerate_quint">
        <accelerateInterpolator android:factor="2.5" />
    </item>
    <item type="interpolator" name="decelerate_quad">
        <decelerateInterpolator android:factor="1" />
    </item>
    <item type="interpolator" name="decelerate_cubic">
        <decelerateInterpolator android:factor="1.5" />
    </item>
    <item type="interpolator" name="decelerate_quint">
        <decelerateInterpolator android:factor="2.5" />
    </item>
    <item type="interpolator" name="linear"><linearInterpolator /></item>
    <item type="interpolator" name="accelerate_decelerate">
        <accelerateDecelerateInterpolator />
    </item>
    <item type="interpolator" name="anticipate"><anticipateInterpolator /></item>
    <item type="interpolator" name="overshoot"><overshootInterpolator /></item>
    <item type="interpolator" name="anticipate_overshoot"><anticipateOvershootInterpolator /></item>
    <item type="interpolator" name="bounce"><bounceInterpolator /></item>
    <item type="interpolator" name="cycle"><cycleInterpolator /></item>
    <item type="interpolator" name="fast_out_slow_in">
        <pathInterpolator android:controlX1="0.4" android:controlY1="0"
            android:controlX2="0.2" android:controlY2="1" />
    </item>
    <item type="interpolator" name="fast_out_linear_in">
        <pathInterpolator android:controlX1="0.4" android:controlY1="0"
            android:controlX2="1" android:controlY2="1" />
    </item>
    <item type="interpolator" name="linear_out_slow_in">
        <pathInterpolator android:controlX1="0" android:controlY1="0"
            android:controlX2="0.2" android:controlY2="1" />
    </item>
    <item type="interpolator" name="fast_out_extra_slow_in">
        <pathInterpolator
            android:pathData="M0,0 C0.05,0 0.133333,0.06 0.166666,0.4 C0.208333,0.82 0.25,1 1,1" />
    </item>

    <item type="anim" name="linear_interpolator">@android:interpolator/linear</item>
    <item type="anim" name="accelerate_decelerate_interpolator">
        @android:interpolator/accelerate_decelerate
    </item>
    <item type="anim" name="anticipate_interpolator">@android:interpolator/anticipate</item>
    <item type="anim" name="overshoot_interpolator">@android:interpolator/overshoot</item>
    <item type="anim" name="anticipate_overshoot_interpolator">
        @android:interpolator/anticipate_overshoot
    </item>
    <item type="anim" name="bounce_interpolator">@android:interpolator/bounce</item>
    <item type="anim" name="cycle_interpolator">@android:interpolator/cycle</item>
    <item type="anim" name="accelerate_interpolator">@android:interpolator/accelerate_quad</item>
    <item type="anim" name="decelerate_interpolator">@android:interpolator/decelerate_quad</item>

    <item type="anim" name="fade_in">
        <alpha android:fromAlpha="0" android:toAlpha="1" android:duration="500"
            android:interpolator="@android:interpolator/decelerate_quad" />
    </item>
    <item type="anim" name="fade_out">
        <alpha android:fromAlpha="1" android:toAlpha="0" android:duration="400"
            android:interpolator="@android:interpolator/accelerate_quad" />
    </item>
    <item type="anim" name="slide_in_left">
        <set android:duration="400">
            <translate android:fromXDelta="-50%p" android:toXDelta="0" />
            <alpha android:fromAlpha="0" android:toAlpha="1" />
        </set>
    </item>
    <item type="anim" name="slide_out_right">
        <set android:duration="400">
            <translate android:fromXDelta="0" android:toXDelta="50%p" />
            <alpha android:fromAlpha="1" android:toAlpha="0" />
        </set>
    </item>

    <item type="animator" name="fade_in">
        <objectAnimator android:propertyName="alpha" android:valueFrom="0" android:valueTo="1"
            android:duration="400" android:interpolator="@android:interpolator/accelerate_quad" />
    </item>
    <item type="animator" name="fade_out">
        <objectAnimator android:propertyName="alpha" android:valueFrom="1" android:valueTo="0"
            android:duration="400" android:interpolator="@android:interpolator/accelerate_quad" />
    </item>

    <item type="transition" name="move">
        <transitionSet>
            <changeBounds />
            <changeTransform />
            <changeClipBounds />
            <changeImageTransform />
        </transitionSet>
    </item>
    <item type="transition" name="fade"><fade /></item>
    <item type="transition" name="explode"><explode /></item>
    <item type="transition" name="slide_top"><slide android:slideEdge="top" /></item>
    <item type="transition" name="slide_bottom"><slide android:slideEdge="bottom" /></item>
    <item type="transition" name="slide_left"><slide android:slideEdge="left" /></item>
    <item type="transition" name="slide_right"><slide android:slideEdge="right" /></item>
    <item type="transition" name="no_transition"><transitionSet /></item>
</resources>
