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
