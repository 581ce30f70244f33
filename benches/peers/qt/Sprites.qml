import QtQuick

Base {
    id: root

    Repeater {
        model: root.scene.items.length

        Rectangle {
            required property int index

            width: root.scene.size[0]
            height: root.scene.size[1]
            radius: root.scene.radius
            color: root.rgb(root.scene.items[index].color)
            Component.onCompleted: root.start(this, root.scene.items[index])
        }
    }
}
