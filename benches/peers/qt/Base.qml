import QtQuick

// What main.py sets, and what all scenes derive from it.
Item {
    id: base

    required property string json
    required property url folder
    property int frame

    readonly property var scene: JSON.parse(json)
    readonly property int swing: scene.swing_frames ?? 1
    readonly property real progress: 1 - Math.abs(frame % (2 * swing) / swing - 1)

    function rgb(color) {
        return Qt.rgba(color[0] / 255, color[1] / 255, color[2] / 255, 1);
    }

    // Gives an item its first pose and, if it moves, its animation.
    function start(item, motion) {
        const values = pose => [pose[0] - item.width / 2, pose[1] - item.height / 2, ...pose.slice(2)];
        [item.x, item.y, item.rotation, item.scale, item.opacity] = values(motion.from);
        if (motion.to)
            mover.createObject(item, { item, from: values(motion.from), to: values(motion.to) });
    }

    // Qt's own animations, stepped by the frame number in place of the clock.
    Component {
        id: mover

        AnimationController {
            id: controller

            required property Item item
            required property var from
            required property var to

            progress: base.progress

            ParallelAnimation {
                NumberAnimation { target: controller.item; property: "x"; from: controller.from[0]; to: controller.to[0]; duration: 12000 }
                NumberAnimation { target: controller.item; property: "y"; from: controller.from[1]; to: controller.to[1]; duration: 12000 }
                NumberAnimation { target: controller.item; property: "rotation"; from: controller.from[2]; to: controller.to[2]; duration: 12000 }
                NumberAnimation { target: controller.item; property: "scale"; from: controller.from[3]; to: controller.to[3]; duration: 12000 }
                NumberAnimation { target: controller.item; property: "opacity"; from: controller.from[4]; to: controller.to[4]; duration: 12000 }
            }
        }
    }
}
