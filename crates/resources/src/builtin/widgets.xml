<?xml version="1.0" encoding="utf-8"?>
<!-- The styles of widgets. One that is named without a library serves for all libraries. -->
<resources xmlns:android="http://schemas.android.com/apk/res/android">
    <style name="Widget" />

    <!-- Themes under which widgets look different. -->
    <style name="Theme.MaterialComponents">
        <item name="buttonStyle">?attr/materialButtonStyle</item>
        <item name="borderlessButtonStyle">@android:style/Widget.Button.TextButton</item>
        <item name="floatingActionButtonStyle">@android:style/Widget.MaterialComponents.FloatingActionButton</item>
        <item name="checkboxStyle">@android:style/Widget.MaterialComponents.CompoundButton.CheckBox</item>
        <item name="radioButtonStyle">@android:style/Widget.MaterialComponents.CompoundButton.RadioButton</item>
    </style>
    <style name="Theme.Material3" parent="Theme.MaterialComponents">
        <item name="materialButtonStyle">@android:style/Widget.Material3.Button</item>
        <item name="materialButtonOutlinedStyle">@android:style/Widget.Material3.Button.OutlinedButton</item>
        <item name="borderlessButtonStyle">@android:style/Widget.Material3.Button.TextButton</item>
        <item name="floatingActionButtonStyle">@android:style/Widget.Material3.FloatingActionButton.Primary</item>
        <item name="materialCardViewStyle">@android:style/Widget.Material3.CardView.Outlined</item>
    </style>

    <!-- Text. -->
    <style name="Widget.TextView">
        <item name="android:textAppearance">?android:attr/textAppearanceSmall</item>
    </style>
    <style name="Widget.EditText">
        <item name="android:background">?attr/editTextBackground</item>
        <item name="android:gravity">center_vertical</item>
        <item name="android:textAppearance">?android:attr/textAppearanceMedium</item>
        <item name="android:textColor">?android:attr/textColorPrimary</item>
    </style>
    <style name="Widget.CompoundButton">
        <item name="android:gravity">center_vertical</item>
        <item name="android:textAppearance">@android:style/TextAppearance.Body1</item>
    </style>
    <style name="Widget.CompoundButton.CheckBox">
        <item name="android:button">?android:attr/listChoiceIndicatorMultiple</item>
    </style>
    <style name="Widget.CompoundButton.RadioButton">
        <item name="android:button">?android:attr/listChoiceIndicatorSingle</item>
    </style>
    <style name="Widget.CompoundButton.Switch">
        <item name="android:checkMark">@android:drawable/switch_material</item>
    </style>
    <style name="Widget.MaterialComponents.CompoundButton.CheckBox" parent="Widget.CompoundButton.CheckBox">
        <item name="android:minWidth">48dp</item>
        <item name="android:minHeight">48dp</item>
    </style>
    <style name="Widget.MaterialComponents.CompoundButton.RadioButton" parent="Widget.CompoundButton.RadioButton">
        <item name="android:minWidth">48dp</item>
        <item name="android:minHeight">48dp</item>
    </style>

    <!-- Buttons. `restingElevation` stands for the state list animator that raises them on Android. -->
    <style name="TextAppearance.Widget.Button" parent="TextAppearance.Button">
        <item name="android:textColor">@android:color/button_text</item>
    </style>
    <style name="Widget.Button">
        <item name="android:background">@android:drawable/btn_default</item>
        <item name="android:textAppearance">@android:style/TextAppearance.Widget.Button</item>
        <item name="android:minWidth">88dp</item>
        <item name="android:minHeight">48dp</item>
        <item name="android:gravity">center</item>
        <item name="restingElevation">2dp</item>
    </style>
    <style name="Widget.Button.Small">
        <item name="android:minWidth">48dp</item>
    </style>
    <style name="Widget.Button.Inset">
        <item name="android:minWidth">0dp</item>
        <item name="android:minHeight">0dp</item>
    </style>
    <style name="Widget.Button.Colored">
        <item name="android:backgroundTint">@android:color/button_accent</item>
        <item name="android:textColor">@android:color/button_text_on_accent</item>
    </style>
    <style name="Widget.Button.Borderless">
        <item name="android:background">@android:drawable/btn_borderless_material</item>
        <item name="restingElevation">0dp</item>
    </style>
    <style name="Widget.Button.Borderless.Small">
        <item name="android:minWidth">48dp</item>
    </style>
    <style name="Widget.Button.Borderless.Colored">
        <item name="android:textColor">@android:color/button_text_accent</item>
    </style>
    <style name="Widget.Button.ButtonBar.AlertDialog" parent="Widget.Button.Borderless.Colored">
        <item name="android:minWidth">64dp</item>
    </style>
    <style name="Widget.ImageButton">
        <item name="android:background">@android:drawable/btn_default</item>
        <item name="android:scaleType">center</item>
    </style>

    <!-- A button with a `cornerRadius` and no background draws its own. -->
    <style name="TextAppearance.MaterialComponents.Button" parent="TextAppearance.Button">
        <item name="android:letterSpacing">0.0893</item>
    </style>
    <style name="Widget.MaterialComponents.Button" parent="Widget">
        <item name="android:textAppearance">@android:style/TextAppearance.MaterialComponents.Button</item>
        <item name="android:textColor">@android:color/button_text_on_primary</item>
        <item name="android:minWidth">88dp</item>
        <item name="android:minHeight">48dp</item>
        <item name="android:gravity">center</item>
        <item name="android:insetTop">6dp</item>
        <item name="android:insetBottom">6dp</item>
        <item name="android:paddingLeft">16dp</item>
        <item name="android:paddingRight">16dp</item>
        <item name="android:paddingTop">10dp</item>
        <item name="android:paddingBottom">10dp</item>
        <item name="backgroundTint">@android:color/button_primary</item>
        <item name="cornerRadius">4dp</item>
        <item name="iconPadding">8dp</item>
        <item name="iconTint">@android:color/button_text_on_primary</item>
        <item name="restingElevation">2dp</item>
    </style>
    <style name="Widget.Button.Icon" parent="Widget.MaterialComponents.Button">
        <item name="android:paddingLeft">12dp</item>
    </style>
    <style name="Widget.Button.UnelevatedButton" parent="Widget.MaterialComponents.Button">
        <item name="restingElevation">0dp</item>
    </style>
    <style name="Widget.Button.UnelevatedButton.Icon">
        <item name="android:paddingLeft">12dp</item>
    </style>
    <style name="Widget.Button.TextButton" parent="Widget.Button.UnelevatedButton">
        <item name="android:paddingLeft">8dp</item>
        <item name="android:paddingRight">8dp</item>
        <item name="android:textColor">@android:color/button_text_primary</item>
        <item name="iconTint">@android:color/button_text_primary</item>
        <item name="backgroundTint">#00000000</item>
    </style>
    <style name="Widget.Button.TextButton.Icon">
        <item name="iconPadding">4dp</item>
    </style>
    <style name="Widget.Button.TextButton.Dialog">
        <item name="android:minWidth">64dp</item>
    </style>
    <style name="Widget.Button.OutlinedButton" parent="Widget.Button.TextButton">
        <item name="android:paddingLeft">16dp</item>
        <item name="android:paddingRight">16dp</item>
        <item name="strokeColor">?attr/colorDivider</item>
        <item name="strokeWidth">1dp</item>
    </style>
    <style name="Widget.Button.OutlinedButton.Icon">
        <item name="android:paddingLeft">12dp</item>
    </style>
    <style name="Widget.Material3.Button" parent="Widget.Button.UnelevatedButton">
        <item name="android:textAppearance">?attr/textAppearanceLabelLarge</item>
        <item name="android:insetTop">4dp</item>
        <item name="android:insetBottom">4dp</item>
        <item name="android:paddingLeft">24dp</item>
        <item name="android:paddingRight">24dp</item>
        <item name="cornerRadius">1000dp</item>
    </style>
    <style name="Widget.Material3.Button.Icon">
        <item name="android:paddingLeft">16dp</item>
    </style>
    <style name="Widget.Material3.Button.TextButton">
        <item name="android:minWidth">48dp</item>
        <item name="android:paddingLeft">12dp</item>
        <item name="android:paddingRight">12dp</item>
        <item name="android:textColor">@android:color/button_text_primary</item>
        <item name="iconTint">@android:color/button_text_primary</item>
        <item name="backgroundTint">#00000000</item>
    </style>
    <style name="Widget.Material3.Button.OutlinedButton">
        <item name="strokeColor">?attr/colorOutline</item>
        <item name="strokeWidth">1dp</item>
        <item name="android:textColor">@android:color/button_text_primary</item>
        <item name="iconTint">@android:color/button_text_primary</item>
        <item name="backgroundTint">#00000000</item>
    </style>
    <style name="Widget.Material3.Button.TonalButton">
        <item name="android:textColor">?attr/colorOnSecondaryContainer</item>
        <item name="iconTint">?attr/colorOnSecondaryContainer</item>
        <item name="backgroundTint">?attr/colorSecondaryContainer</item>
    </style>
    <style name="Widget.Material3.Button.ElevatedButton">
        <item name="android:textColor">@android:color/button_text_primary</item>
        <item name="iconTint">@android:color/button_text_primary</item>
        <item name="backgroundTint">?attr/colorSurface</item>
        <item name="restingElevation">1dp</item>
    </style>
    <style name="Widget.ExtendedFloatingActionButton" parent="Widget.MaterialComponents.Button">
        <item name="android:textColor">?attr/colorOnSecondary</item>
        <item name="android:minWidth">120dp</item>
        <item name="android:insetTop">0dp</item>
        <item name="android:insetBottom">0dp</item>
        <item name="android:paddingLeft">20dp</item>
        <item name="android:paddingRight">20dp</item>
        <item name="backgroundTint">?attr/colorSecondary</item>
        <item name="cornerRadius">1000dp</item>
        <item name="iconPadding">12dp</item>
        <item name="iconSize">24dp</item>
        <item name="iconTint">?attr/colorOnSecondary</item>
        <item name="restingElevation">6dp</item>
    </style>
    <style name="Widget.ExtendedFloatingActionButton.Icon">
        <item name="android:paddingLeft">12dp</item>
    </style>
    <style name="Widget.FloatingActionButton">
        <item name="backgroundTint">?attr/colorAccent</item>
        <item name="elevation">6dp</item>
        <item name="maxImageSize">24dp</item>
    </style>
    <style name="Widget.MaterialComponents.FloatingActionButton" parent="Widget.FloatingActionButton">
        <item name="backgroundTint">?attr/colorSecondary</item>
        <item name="tint">?attr/colorOnSecondary</item>
    </style>
    <style name="Widget.Material3.FloatingActionButton.Primary" parent="Widget.FloatingActionButton">
        <item name="backgroundTint">?attr/colorPrimaryContainer</item>
        <item name="tint">?attr/colorOnPrimaryContainer</item>
        <item name="cornerRadius">16dp</item>
    </style>

    <!-- Cards and bars. -->
    <style name="CardView">
        <item name="cardBackgroundColor">?attr/colorBackgroundFloating</item>
        <item name="cardCornerRadius">2dp</item>
        <item name="cardElevation">2dp</item>
        <item name="cardMaxElevation">2dp</item>
    </style>
    <style name="CardView.Dark">
        <item name="cardBackgroundColor">#424242</item>
    </style>
    <style name="Widget.CardView" parent="CardView">
        <item name="cardBackgroundColor">?attr/colorSurface</item>
        <item name="cardCornerRadius">4dp</item>
        <item name="cardElevation">1dp</item>
    </style>
    <style name="Widget.Material3.CardView.Elevated" parent="Widget.CardView">
        <item name="cardCornerRadius">12dp</item>
    </style>
    <style name="Widget.Material3.CardView.Filled" parent="Widget.Material3.CardView.Elevated">
        <item name="cardBackgroundColor">?attr/colorSurfaceVariant</item>
        <item name="cardElevation">0dp</item>
    </style>
    <style name="Widget.Material3.CardView.Outlined" parent="Widget.Material3.CardView.Elevated">
        <item name="cardElevation">0dp</item>
        <item name="strokeColor">?attr/colorDivider</item>
        <item name="strokeWidth">1dp</item>
    </style>
    <style name="Widget.AppBarLayout">
        <item name="android:background">?attr/colorPrimary</item>
        <item name="elevation">4dp</item>
    </style>
    <style name="Widget.Toolbar">
        <item name="android:minHeight">?attr/actionBarSize</item>
        <item name="contentInsetStart">16dp</item>
        <item name="contentInsetStartWithNavigation">72dp</item>
        <item name="titleTextAppearance">@android:style/TextAppearance.Title</item>
    </style>
    <style name="Widget.ProgressBar">
        <item name="android:indeterminate">true</item>
        <item name="android:indeterminateDrawable">@android:drawable/progress_medium_material</item>
        <item name="android:progressDrawable">@android:drawable/progress_horizontal</item>
        <item name="android:minWidth">48dp</item>
        <item name="android:minHeight">48dp</item>
    </style>
    <style name="Widget.ProgressBar.Small">
        <item name="android:minWidth">16dp</item>
        <item name="android:minHeight">16dp</item>
    </style>
    <style name="Widget.ProgressBar.Large">
        <item name="android:minWidth">76dp</item>
        <item name="android:minHeight">76dp</item>
    </style>
    <style name="Widget.ProgressBar.Horizontal">
        <item name="android:indeterminate">false</item>
        <item name="android:indeterminateDrawable">@android:drawable/progress_indeterminate_horizontal</item>
        <item name="android:minHeight">16dp</item>
    </style>
    <style name="Widget.SeekBar">
        <item name="android:progressDrawable">@android:drawable/seekbar_track_material</item>
        <item name="android:thumb">@android:drawable/seekbar_thumb_material</item>
        <item name="android:paddingLeft">16dp</item>
        <item name="android:paddingRight">16dp</item>
        <item name="android:minHeight">18dp</item>
    </style>
</resources>
