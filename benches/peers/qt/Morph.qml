import QtQuick
import QtQuick.Shapes

Base {
    id: root

    function star(index, frame) {
        const tips = 5 + index % 7, inner = 0.5 + 0.4 * Math.sin(frame / 10 + index), radius = scene.side / 2;
        const at = (step, reach) => {
            const angle = step * Math.PI / tips;
            return `${radius * (1 + reach * Math.cos(angle))} ${radius * (1 + reach * Math.sin(angle))}`;
        };
        let data = `M${at(0, 1)}`;
        for (let tip = 0; tip < tips; tip++)
            data += `Q${at(2 * tip + 1, inner)} ${at(2 * tip + 2, 1)}`;
        return data + "Z";
    }

    Repeater {
        model: root.scene.count

        Shape {
            id: shape

            required property int index

            x: index % root.scene.columns * root.scene.pitch[0]
            y: Math.floor(index / root.scene.columns) * root.scene.pitch[1]
            preferredRendererType: Shape.CurveRenderer

            ShapePath {
                strokeWidth: -1
                fillColor: "black"
                fillRule: ShapePath.WindingFill

                PathSvg { path: root.star(shape.index, root.frame) }
            }
        }
    }
}
