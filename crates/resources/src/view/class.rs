//! The names of view classes.

const LIBRARIES: [&str; 3] = ["android.", "androidx.", "com.google.android.material."];

/// One name for all the libraries' versions of a class: `Button` for `android.widget.Button`,
/// `AppCompatButton` and `MaterialButton`. Any other class keeps its full name.
pub(crate) fn canonical_class(class: &str) -> &str {
    if class.contains('.') && !LIBRARIES.iter().any(|package| class.starts_with(package)) {
        return class;
    }
    match class.rsplit('.').next().unwrap_or(class) {
        "ShapeableImageView" => "ImageView",
        "LinearLayoutCompat" => "LinearLayout",
        name => name.strip_prefix("AppCompat").or(name.strip_prefix("Material")).unwrap_or(name),
    }
}

/// Classes, each with those that extend it directly.
const SUBCLASSES: [(&str, &str); 14] = [
    ("TextView", "Button EditText CheckedTextView"),
    ("Button", "CompoundButton ExtendedFloatingActionButton"),
    ("CompoundButton", "CheckBox RadioButton Switch SwitchCompat SwitchMaterial ToggleButton"),
    ("CheckBox", "Chip"),
    ("EditText", "TextInputEditText AutoCompleteTextView"),
    ("ImageView", "ImageButton ImageFilterView"),
    ("ImageButton", "FloatingActionButton ImageFilterButton"),
    ("ProgressBar", "SeekBar RatingBar ContentLoadingProgressBar"),
    ("ViewGroup", "FrameLayout LinearLayout RelativeLayout ConstraintLayout GridLayout Toolbar"),
    ("ViewGroup", "CoordinatorLayout DrawerLayout RecyclerView ListView GridView Spinner"),
    ("ViewGroup", "ViewPager ViewPager2"),
    ("FrameLayout", "CardView ScrollView HorizontalScrollView NestedScrollView ViewFlipper"),
    ("LinearLayout", "RadioGroup TableLayout TableRow AppBarLayout TextInputLayout"),
    ("ConstraintLayout", "MotionLayout"),
];

/// The library classes whose superclass is known.
pub(crate) fn known_classes<'a>() -> impl Iterator<Item = &'a str> {
    SUBCLASSES.into_iter().flat_map(|(_, classes)| classes.split(' '))
}

/// Whether `class` is `base` or one of its subclasses.
pub(crate) fn extends(class: &str, base: &str) -> bool {
    let mut parents =
        SUBCLASSES.into_iter().filter(|(_, all)| all.split(' ').any(|it| it == class));
    class == base || parents.any(|(parent, _)| extends(parent, base))
}
