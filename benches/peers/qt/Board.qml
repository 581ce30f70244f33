import QtQuick
import QtQuick.Effects

// The one picture comes cut to a circle already, so that no card needs a mask.
Base {
    id: root

    FontLoader {
        id: loader

        source: root.folder + root.scene.font
    }

    Item {
        scale: root.scene.scales[0] + (root.scene.scales[1] - root.scene.scales[0]) * root.progress
        transformOrigin: Item.TopLeft

        Repeater {
            model: root.scene.items.length

            Item {
                id: cell

                required property int index

                x: index % root.scene.columns * root.scene.pitch[0]
                y: Math.floor(index / root.scene.columns) * root.scene.pitch[1]

                RectangularShadow {
                    anchors.fill: card
                    radius: card.radius
                    offset.y: root.scene.shadow.offset
                    blur: 2.5 * root.scene.shadow.deviation
                    color: Qt.rgba(0, 0, 0, root.scene.shadow.alpha)
                }

                Rectangle {
                    id: card

                    width: root.scene.card[2]
                    height: root.scene.card[3]
                    radius: root.scene.radius
                }

                Image {
                    x: root.scene.avatar[0]
                    y: root.scene.avatar[1]
                    source: root.folder + root.scene.round_image
                    mipmap: true
                }

                Line {
                    look: root.scene.lines[0]
                    text: root.scene.items[cell.index].lines[0]
                    font.family: loader.name
                }

                Line {
                    look: root.scene.lines[1]
                    text: root.scene.items[cell.index].lines[1]
                    font.family: loader.name
                }
            }
        }
    }
}
