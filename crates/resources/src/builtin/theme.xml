<?xml version="1.0" encoding="utf-8"?>
<!-- The default theme, which is light, and the text appearances. An item without a package
     serves both ?attr/ and ?android:attr/. -->
<resources>
    <style name="Theme" />

    <style name="Theme.Default" parent="ThemeOverlay.Light">
        <item name="colorPrimary">#3F51B5</item>
        <item name="colorPrimaryDark">#303F9F</item>
        <item name="colorOnPrimary">#FFFFFF</item>
        <item name="colorPrimarySurface">?attr/colorPrimary</item>
        <item name="colorOnPrimarySurface">?attr/colorOnPrimary</item>
        <item name="colorAccent">#009688</item>
        <item name="colorSecondaryVariant">#00796B</item>
        <item name="colorOnSecondary">#FFFFFF</item>
        <item name="colorError">#B00020</item>
        <item name="colorOnError">#FFFFFF</item>
        <item name="colorPrimaryContainer">#DEE0FF</item>
        <item name="colorOnPrimaryContainer">#00105C</item>
        <item name="colorSecondaryContainer">#B2DFDB</item>
        <item name="colorOnSecondaryContainer">#00201C</item>
        <item name="colorTertiary">#7D5260</item>
        <item name="colorOnTertiary">#FFFFFF</item>
        <item name="colorSurfaceVariant">#E3E1EC</item>
        <item name="colorOnSurfaceVariant">#46464F</item>
        <item name="colorOutline">#767680</item>
        <item name="colorControlActivated">?attr/colorAccent</item>
        <item name="textColorLink">?attr/colorAccent</item>
        <item name="windowBackground">?android:attr/colorBackground</item>
        <item name="listDivider">@android:drawable/list_divider_material</item>
        <item name="dividerHorizontal">?android:attr/listDivider</item>
        <item name="dividerVertical">?android:attr/listDivider</item>
        <item name="selectableItemBackground">@android:drawable/item_background_material</item>
        <item name="selectableItemBackgroundBorderless">@android:drawable/item_background_borderless_material</item>
        <item name="actionBarItemBackground">@android:drawable/item_background_borderless_material</item>
        <item name="actionBarSize">56dp</item>
        <item name="listPreferredItemHeight">64dp</item>
        <item name="listPreferredItemHeightSmall">48dp</item>
        <item name="listPreferredItemHeightLarge">80dp</item>
        <item name="listPreferredItemPaddingLeft">16dp</item>
        <item name="listPreferredItemPaddingRight">16dp</item>
        <item name="listPreferredItemPaddingStart">16dp</item>
        <item name="listPreferredItemPaddingEnd">16dp</item>
        <item name="dialogPreferredPadding">24dp</item>
        <item name="textViewStyle">@android:style/Widget.TextView</item>
        <item name="buttonStyle">@android:style/Widget.Button</item>
        <item name="buttonStyleSmall">@android:style/Widget.Button.Small</item>
        <item name="buttonStyleInset">@android:style/Widget.Button.Inset</item>
        <item name="borderlessButtonStyle">@android:style/Widget.Button.Borderless</item>
        <item name="buttonBarButtonStyle">@android:style/Widget.Button.ButtonBar.AlertDialog</item>
        <item name="buttonBarStyle">@android:style/Widget</item>
        <item name="materialButtonStyle">@android:style/Widget.MaterialComponents.Button</item>
        <item name="materialButtonOutlinedStyle">@android:style/Widget.Button.OutlinedButton</item>
        <item name="imageButtonStyle">@android:style/Widget.ImageButton</item>
        <item name="editTextStyle">@android:style/Widget.EditText</item>
        <item name="checkboxStyle">@android:style/Widget.CompoundButton.CheckBox</item>
        <item name="radioButtonStyle">@android:style/Widget.CompoundButton.RadioButton</item>
        <item name="switchStyle">@android:style/Widget.CompoundButton.Switch</item>
        <item name="progressBarStyle">@android:style/Widget.ProgressBar</item>
        <item name="progressBarStyleSmall">@android:style/Widget.ProgressBar.Small</item>
        <item name="progressBarStyleLarge">@android:style/Widget.ProgressBar.Large</item>
        <item name="progressBarStyleHorizontal">@android:style/Widget.ProgressBar.Horizontal</item>
        <item name="seekBarStyle">@android:style/Widget.SeekBar</item>
        <item name="toolbarStyle">@android:style/Widget.Toolbar</item>
        <item name="appBarLayoutStyle">@android:style/Widget.AppBarLayout</item>
        <item name="cardViewStyle">@android:style/CardView</item>
        <item name="materialCardViewStyle">@android:style/Widget.CardView</item>
        <item name="floatingActionButtonStyle">@android:style/Widget.FloatingActionButton</item>
        <item name="extendedFloatingActionButtonStyle">@android:style/Widget.ExtendedFloatingActionButton</item>
        <item name="listChoiceIndicatorMultiple">@android:drawable/btn_check_material</item>
        <item name="listChoiceIndicatorSingle">@android:drawable/btn_radio_material</item>
        <item name="editTextBackground">@android:drawable/edit_text_material</item>
        <item name="homeAsUpIndicator">@android:drawable/ic_ab_back_material</item>
        <item name="disabledAlpha">0.26</item>
        <item name="textAppearance">@android:style/TextAppearance</item>
        <item name="textAppearanceSmall">@android:style/TextAppearance.Small</item>
        <item name="textAppearanceMedium">@android:style/TextAppearance.Medium</item>
        <item name="textAppearanceLarge">@android:style/TextAppearance.Large</item>
        <item name="textAppearanceSmallInverse">@android:style/TextAppearance.Small.Inverse</item>
        <item name="textAppearanceMediumInverse">@android:style/TextAppearance.Medium.Inverse</item>
        <item name="textAppearanceLargeInverse">@android:style/TextAppearance.Large.Inverse</item>
        <item name="textAppearanceCaption">@android:style/TextAppearance.Caption</item>
        <item name="textAppearanceButton">@android:style/TextAppearance.Button</item>
        <item name="textAppearanceHeadline1">@android:style/TextAppearance.Headline1</item>
        <item name="textAppearanceHeadline2">@android:style/TextAppearance.Headline2</item>
        <item name="textAppearanceHeadline3">@android:style/TextAppearance.Headline3</item>
        <item name="textAppearanceHeadline4">@android:style/TextAppearance.Headline4</item>
        <item name="textAppearanceHeadline5">@android:style/TextAppearance.Headline5</item>
        <item name="textAppearanceHeadline6">@android:style/TextAppearance.Headline6</item>
        <item name="textAppearanceSubtitle1">@android:style/TextAppearance.Subtitle1</item>
        <item name="textAppearanceSubtitle2">@android:style/TextAppearance.Subtitle2</item>
        <item name="textAppearanceOverline">@android:style/TextAppearance.Overline</item>
        <item name="textAppearanceBody1">@android:style/TextAppearance.MaterialComponents.Body1</item>
        <item name="textAppearanceBody2">@android:style/TextAppearance.MaterialComponents.Body2</item>
        <item name="textAppearanceDisplayLarge">@android:style/TextAppearance.DisplayLarge</item>
        <item name="textAppearanceDisplayMedium">@android:style/TextAppearance.DisplayMedium</item>
        <item name="textAppearanceDisplaySmall">@android:style/TextAppearance.DisplaySmall</item>
        <item name="textAppearanceHeadlineLarge">@android:style/TextAppearance.HeadlineLarge</item>
        <item name="textAppearanceHeadlineMedium">@android:style/TextAppearance.HeadlineMedium</item>
        <item name="textAppearanceHeadlineSmall">@android:style/TextAppearance.HeadlineSmall</item>
        <item name="textAppearanceTitleLarge">@android:style/TextAppearance.TitleLarge</item>
        <item name="textAppearanceTitleMedium">@android:style/TextAppearance.TitleMedium</item>
        <item name="textAppearanceTitleSmall">@android:style/TextAppearance.TitleSmall</item>
        <item name="textAppearanceBodyLarge">@android:style/TextAppearance.BodyLarge</item>
        <item name="textAppearanceBodyMedium">@android:style/TextAppearance.BodyMedium</item>
        <item name="textAppearanceBodySmall">@android:style/TextAppearance.BodySmall</item>
        <item name="textAppearanceLabelLarge">@android:style/TextAppearance.LabelLarge</item>
        <item name="textAppearanceLabelMedium">@android:style/TextAppearance.LabelMedium</item>
        <item name="textAppearanceLabelSmall">@android:style/TextAppearance.LabelSmall</item>
        <item name="textAppearanceListItem">@android:style/TextAppearance.Subhead</item>
        <item name="textAppearanceListItemSmall">@android:style/TextAppearance.Subhead</item>
        <item name="textAppearanceListItemSecondary">@android:style/TextAppearance.Body1</item>
        <item name="textAppearanceLargePopupMenu">@android:style/TextAppearance.Menu</item>
        <item name="textAppearanceSmallPopupMenu">@android:style/TextAppearance.Menu</item>
    </style>

    <style name="Theme.Dark" parent="ThemeOverlay.Dark">
        <item name="colorPrimarySurface">?attr/colorSurface</item>
        <item name="colorOnPrimarySurface">?attr/colorOnSurface</item>
    </style>
    <style name="ThemeOverlay.Light" parent="">
        <item name="textColorPrimary">#DE000000</item>
        <item name="textColorSecondary">#8A000000</item>
        <item name="textColorTertiary">#8A000000</item>
        <item name="textColorHint">#61000000</item>
        <item name="textColorPrimaryInverse">#FFFFFF</item>
        <item name="textColorSecondaryInverse">#B3FFFFFF</item>
        <item name="colorForeground">#000000</item>
        <item name="colorBackground">#FAFAFA</item>
        <item name="colorBackgroundFloating">#FFFFFF</item>
        <item name="colorSurface">#FFFFFF</item>
        <item name="colorOnSurface">#000000</item>
        <item name="colorOnBackground">#000000</item>
        <item name="colorControlNormal">#8A000000</item>
        <item name="colorControlHighlight">#1F000000</item>
        <item name="colorButtonNormal">#D6D7D7</item>
        <item name="colorDivider">#1F000000</item>
    </style>

    <style name="ThemeOverlay.Dark" parent="">
        <item name="textColorPrimary">#FFFFFF</item>
        <item name="textColorSecondary">#B3FFFFFF</item>
        <item name="textColorTertiary">#B3FFFFFF</item>
        <item name="textColorHint">#80FFFFFF</item>
        <item name="textColorPrimaryInverse">#DE000000</item>
        <item name="textColorSecondaryInverse">#8A000000</item>
        <item name="colorForeground">#FFFFFF</item>
        <item name="colorBackground">#303030</item>
        <item name="colorBackgroundFloating">#424242</item>
        <item name="colorSurface">#121212</item>
        <item name="colorOnSurface">#FFFFFF</item>
        <item name="colorOnBackground">#FFFFFF</item>
        <item name="colorControlNormal">#B3FFFFFF</item>
        <item name="colorControlHighlight">#33FFFFFF</item>
        <item name="colorButtonNormal">#5A595B</item>
        <item name="colorDivider">#1FFFFFFF</item>
    </style>

    <style name="TextAppearance">
        <item name="android:textSize">16sp</item>
        <item name="android:textColor">?android:attr/textColorPrimary</item>
    </style>
    <style name="TextAppearance.Small">
        <item name="android:textSize">14sp</item>
        <item name="android:textColor">?android:attr/textColorSecondary</item>
    </style>
    <style name="TextAppearance.Medium">
        <item name="android:textSize">18sp</item>
        <item name="android:textColor">?android:attr/textColorSecondary</item>
    </style>
    <style name="TextAppearance.Large">
        <item name="android:textSize">22sp</item>
    </style>
    <style name="TextAppearance.Small.Inverse">
        <item name="android:textSize">14sp</item>
        <item name="android:textColor">?android:attr/textColorSecondaryInverse</item>
    </style>
    <style name="TextAppearance.Medium.Inverse">
        <item name="android:textSize">18sp</item>
        <item name="android:textColor">?android:attr/textColorSecondaryInverse</item>
    </style>
    <style name="TextAppearance.Large.Inverse">
        <item name="android:textSize">22sp</item>
        <item name="android:textColor">?android:attr/textColorPrimaryInverse</item>
    </style>
    <style name="TextAppearance.Caption">
        <item name="android:textSize">12sp</item>
        <item name="android:textColor">?android:attr/textColorSecondary</item>
    </style>
    <style name="TextAppearance.Body1">
        <item name="android:textSize">14sp</item>
    </style>
    <style name="TextAppearance.Body2">
        <item name="android:textSize">14sp</item>
        <item name="android:fontFamily">sans-serif-medium</item>
    </style>
    <style name="TextAppearance.Button">
        <item name="android:textSize">14sp</item>
        <item name="android:fontFamily">sans-serif-medium</item>
        <item name="android:textAllCaps">true</item>
    </style>
    <style name="TextAppearance.Menu">
        <item name="android:textSize">16sp</item>
    </style>
    <style name="TextAppearance.Subhead">
        <item name="android:textSize">16sp</item>
    </style>
    <style name="TextAppearance.Title">
        <item name="android:textSize">20sp</item>
        <item name="android:fontFamily">sans-serif-medium</item>
    </style>
    <style name="TextAppearance.Headline">
        <item name="android:textSize">24sp</item>
    </style>
    <style name="TextAppearance.Display1">
        <item name="android:textSize">34sp</item>
        <item name="android:textColor">?android:attr/textColorSecondary</item>
    </style>
    <style name="TextAppearance.Display2">
        <item name="android:textSize">45sp</item>
        <item name="android:textColor">?android:attr/textColorSecondary</item>
    </style>
    <style name="TextAppearance.Display3">
        <item name="android:textSize">56sp</item>
        <item name="android:textColor">?android:attr/textColorSecondary</item>
    </style>
    <style name="TextAppearance.Display4">
        <item name="android:textSize">112sp</item>
        <item name="android:textColor">?android:attr/textColorSecondary</item>
        <item name="android:fontFamily">sans-serif-light</item>
    </style>
    <style name="TextAppearance.Headline1">
        <item name="android:textSize">96sp</item>
        <item name="android:fontFamily">sans-serif-light</item>
    </style>
    <style name="TextAppearance.Headline2">
        <item name="android:textSize">60sp</item>
        <item name="android:fontFamily">sans-serif-light</item>
    </style>
    <style name="TextAppearance.Headline3">
        <item name="android:textSize">48sp</item>
    </style>
    <style name="TextAppearance.Headline4">
        <item name="android:textSize">34sp</item>
    </style>
    <style name="TextAppearance.Headline5">
        <item name="android:textSize">24sp</item>
    </style>
    <style name="TextAppearance.Headline6">
        <item name="android:textSize">20sp</item>
        <item name="android:fontFamily">sans-serif-medium</item>
    </style>
    <style name="TextAppearance.Subtitle1">
        <item name="android:textSize">16sp</item>
    </style>
    <style name="TextAppearance.Subtitle2">
        <item name="android:textSize">14sp</item>
        <item name="android:fontFamily">sans-serif-medium</item>
    </style>
    <style name="TextAppearance.Overline">
        <item name="android:textSize">10sp</item>
        <item name="android:fontFamily">sans-serif-medium</item>
        <item name="android:textAllCaps">true</item>
    </style>
    <style name="TextAppearance.MaterialComponents.Body1" parent="TextAppearance">
        <item name="android:textSize">16sp</item>
    </style>
    <style name="TextAppearance.MaterialComponents.Body2" parent="TextAppearance">
        <item name="android:textSize">14sp</item>
    </style>
    <style name="TextAppearance.DisplayLarge">
        <item name="android:textSize">57sp</item>
    </style>
    <style name="TextAppearance.DisplayMedium">
        <item name="android:textSize">45sp</item>
    </style>
    <style name="TextAppearance.DisplaySmall">
        <item name="android:textSize">36sp</item>
    </style>
    <style name="TextAppearance.HeadlineLarge">
        <item name="android:textSize">32sp</item>
    </style>
    <style name="TextAppearance.HeadlineMedium">
        <item name="android:textSize">28sp</item>
    </style>
    <style name="TextAppearance.HeadlineSmall">
        <item name="android:textSize">24sp</item>
    </style>
    <style name="TextAppearance.TitleLarge">
        <item name="android:textSize">22sp</item>
    </style>
    <style name="TextAppearance.TitleMedium">
        <item name="android:textSize">16sp</item>
        <item name="android:fontFamily">sans-serif-medium</item>
    </style>
    <style name="TextAppearance.TitleSmall">
        <item name="android:textSize">14sp</item>
        <item name="android:fontFamily">sans-serif-medium</item>
    </style>
    <style name="TextAppearance.BodyLarge">
        <item name="android:textSize">16sp</item>
    </style>
    <style name="TextAppearance.BodyMedium">
        <item name="android:textSize">14sp</item>
    </style>
    <style name="TextAppearance.BodySmall">
        <item name="android:textSize">12sp</item>
    </style>
    <style name="TextAppearance.LabelLarge">
        <item name="android:textSize">14sp</item>
        <item name="android:fontFamily">sans-serif-medium</item>
    </style>
    <style name="TextAppearance.LabelMedium">
        <item name="android:textSize">12sp</item>
        <item name="android:fontFamily">sans-serif-medium</item>
    </style>
    <style name="TextAppearance.LabelSmall">
        <item name="android:textSize">11sp</item>
        <item name="android:fontFamily">sans-serif-medium</item>
    </style>
    <style name="TextAppearance.Theme" />
    <style name="TextAppearance.Inverse">
        <item name="android:textColor">?android:attr/textColorPrimaryInverse</item>
    </style>
</resources>
