import QtQuick
import QtQuick.Shapes

// Each tile is the one item that its look needs.
Base {
    id: root

    Component.onCompleted: {
        const looks = { plain, bordered, image, icon };
        for (const tile of scene.items) {
            const item = looks[tile.look].createObject(root, { tile, width: scene.size[0], height: scene.size[1] });
            start(item, tile);
            if (tile.to_color)
                recolorer.createObject(item, { item, from: rgb(tile.color), to: rgb(tile.to_color) });
        }
    }

    Component {
        id: plain

        Rectangle {
            required property var tile

            radius: root.scene.radius
            color: root.rgb(tile.color)
        }
    }

    Component {
        id: bordered

        Rectangle {
            required property var tile

            radius: root.scene.radius + border.width / 2
            color: root.rgb(tile.color)
            border.width: root.scene.border
        }
    }

    Component {
        id: image

        Image {
            required property var tile

            source: root.folder + root.scene.images[tile.which]
            antialiasing: true
        }
    }

    Component {
        id: icon

        Shape {
            id: shape

            required property var tile

            preferredRendererType: Shape.CurveRenderer

            ShapePath {
                strokeWidth: -1
                fillColor: root.rgb(shape.tile.color)
                fillRule: ShapePath.WindingFill

                PathSvg { path: root.scene.icons[shape.tile.which] }
            }
        }
    }

    Component {
        id: recolorer

        AnimationController {
            id: controller

            required property Item item
            required property color from
            required property color to

            progress: root.progress

            ColorAnimation { target: controller.item; property: "color"; from: controller.from; to: controller.to; duration: 12000 }
        }
    }
}
