import QtQuick
import QtQuick.Shapes

Base {
    id: root

    Repeater {
        model: root.scene.items.length

        Shape {
            id: shape

            required property int index
            readonly property var line: root.scene.items[index]

            preferredRendererType: Shape.CurveRenderer

            ShapePath {
                fillColor: "transparent"
                strokeColor: root.rgb(shape.line.color)
                strokeWidth: root.scene.width
                joinStyle: ShapePath.RoundJoin
                capStyle: ShapePath.RoundCap

                PathPolyline {
                    path: {
                        const { points, spacing } = root.scene, heights = shape.line.heights;
                        const first = root.frame % (heights.length - points);
                        return heights.slice(first, first + points).map((y, i) => Qt.point(i * spacing, y));
                    }
                }
            }
        }
    }
}
