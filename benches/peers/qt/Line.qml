import QtQuick

// A line of a card, in plain text.
Text {
    required property var look

    x: look.origin[0]
    y: look.baseline - baselineOffset
    color: Qt.rgba(look.color[0] / 255, look.color[1] / 255, look.color[2] / 255, 1)
    font.pixelSize: look.size
    font.hintingPreference: Font.PreferNoHinting
    textFormat: Text.PlainText
}
