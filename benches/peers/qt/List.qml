import QtQuick
import QtQuick.Effects

// A ListView that reuses its rows, with the analytic shadow and plain text.
Base {
    id: root

    FontLoader {
        id: loader

        source: root.folder + root.scene.font
    }

    Rectangle {
        id: mask

        width: root.scene.avatar[2]
        height: root.scene.avatar[3]
        radius: width / 2
        visible: false
        layer.enabled: true
    }

    ListView {
        anchors.fill: parent
        model: root.scene.items.length
        contentY: root.frame * root.scene.speed
        reuseItems: true

        delegate: Item {
            id: row

            required property int index
            readonly property var item: root.scene.items[index]

            width: ListView.view.width
            height: root.scene.pitch

            RectangularShadow {
                anchors.fill: card
                radius: card.radius
                offset.y: root.scene.shadow.offset
                blur: 2.5 * root.scene.shadow.deviation
                color: Qt.rgba(0, 0, 0, root.scene.shadow.alpha)
            }

            Rectangle {
                id: card

                x: root.scene.card[0]
                y: root.scene.card[1]
                width: root.scene.card[2]
                height: root.scene.card[3]
                radius: root.scene.radius

                Image {
                    id: avatar

                    x: root.scene.avatar[0]
                    y: root.scene.avatar[1]
                    source: root.folder + root.scene.images[row.item.avatar]
                    visible: false
                }

                MultiEffect {
                    anchors.fill: avatar
                    source: avatar
                    maskEnabled: true
                    maskSource: mask
                    maskThresholdMin: 0.5
                    maskSpreadAtMin: 1
                }

                Line {
                    look: root.scene.lines[0]
                    text: row.item.lines[0]
                    font.family: loader.name
                }

                Line {
                    look: root.scene.lines[1]
                    text: row.item.lines[1]
                    font.family: loader.name
                }
            }
        }
    }
}
