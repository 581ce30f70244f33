import QtQuick
import QtQuick.Effects

// A card is masked once into a layer, so that a frame draws one textured quad for it.
Base {
    id: root

    Rectangle {
        id: mask

        width: root.scene.size[0]
        height: root.scene.size[1]
        radius: root.scene.radius
        visible: false
        layer.enabled: true
    }

    Repeater {
        model: root.scene.items.length

        Item {
            id: card

            required property int index

            width: mask.width
            height: mask.height
            Component.onCompleted: root.start(this, root.scene.items[index])

            // A clear pixel on each side lets filtering smooth the edge.
            Item {
                x: -1
                y: -1
                width: mask.width + 2
                height: mask.height + 2
                layer.enabled: true
                layer.smooth: true

                Item {
                    x: 1
                    y: 1
                    width: mask.width
                    height: mask.height
                    layer.enabled: true
                    layer.effect: MultiEffect {
                        maskEnabled: true
                        maskSource: mask
                        maskThresholdMin: 0.5
                        maskSpreadAtMin: 1
                    }

                    Repeater {
                        model: root.scene.children.length

                        Rectangle {
                            required property int index
                            readonly property var box: root.scene.children[index]

                            x: box[0]
                            y: box[1]
                            width: box[2]
                            height: box[3]
                            radius: root.scene.child_radius
                            color: root.rgb(root.scene.items[card.index].colors[index])
                        }
                    }
                }
            }
        }
    }
}
