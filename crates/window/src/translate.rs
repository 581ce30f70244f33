//! From winit's input events to ours.

use rendernode_input::{InputEvent, Key, Phase};
use rendernode_tree::kurbo::{Point, Vec2};
use winit::dpi::PhysicalPosition;
use winit::event::{MouseButton, MouseScrollDelta, TouchPhase, WindowEvent};
use winit::keyboard::{self, NamedKey};

/// Logical pixels for each notch of a wheel.
const WHEEL_STEP: f64 = 48.0;

/// winit reports the mouse's place and its buttons apart.
#[derive(Debug, Default)]
pub(crate) struct Mouse {
    position: PhysicalPosition<f64>,
    down: bool,
}

impl Mouse {
    pub(crate) fn translate(
        &mut self,
        event: &WindowEvent,
        scale_factor: f64,
    ) -> Option<InputEvent> {
        let logical =
            |at: PhysicalPosition<f64>| Point::new(at.x / scale_factor, at.y / scale_factor);
        let phase = match event {
            WindowEvent::CursorMoved { position, .. } => {
                self.position = *position;
                self.down.then_some(Phase::Move)?
            }
            WindowEvent::MouseInput { state, button: MouseButton::Left, .. } => {
                self.down = state.is_pressed();
                if self.down { Phase::Down } else { Phase::Up }
            }
            WindowEvent::Focused(false) => {
                std::mem::take(&mut self.down).then_some(Phase::Cancel)?
            }
            WindowEvent::MouseWheel { delta, .. } => {
                let delta = match *delta {
                    MouseScrollDelta::LineDelta(x, y) => Vec2::new(x.into(), y.into()) * WHEEL_STEP,
                    MouseScrollDelta::PixelDelta(pixels) => logical(pixels).to_vec2(),
                };
                return Some(InputEvent::Wheel { position: logical(self.position), delta });
            }
            WindowEvent::Touch(touch) => {
                return Some(InputEvent::finger(
                    touch.id,
                    phase(touch.phase),
                    logical(touch.location),
                ));
            }
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } => {
                let key = key(&event.logical_key)?;
                let down = event.state.is_pressed();
                return Some(if down { InputEvent::KeyDown(key) } else { InputEvent::KeyUp(key) });
            }
            _ => return None,
        };
        Some(InputEvent::mouse(phase, logical(self.position)))
    }
}

fn phase(phase: TouchPhase) -> Phase {
    match phase {
        TouchPhase::Started => Phase::Down,
        TouchPhase::Moved => Phase::Move,
        TouchPhase::Ended => Phase::Up,
        TouchPhase::Cancelled => Phase::Cancel,
    }
}

fn key(key: &keyboard::Key) -> Option<Key> {
    Some(match key {
        keyboard::Key::Character(text) => Key::Character(text.chars().next()?),
        keyboard::Key::Named(NamedKey::Space) => Key::Character(' '),
        keyboard::Key::Named(NamedKey::Enter) => Key::Enter,
        keyboard::Key::Named(NamedKey::Escape) => Key::Escape,
        keyboard::Key::Named(NamedKey::Tab) => Key::Tab,
        keyboard::Key::Named(NamedKey::Backspace) => Key::Backspace,
        keyboard::Key::Named(NamedKey::ArrowLeft) => Key::Left,
        keyboard::Key::Named(NamedKey::ArrowRight) => Key::Right,
        keyboard::Key::Named(NamedKey::ArrowUp) => Key::Up,
        keyboard::Key::Named(NamedKey::ArrowDown) => Key::Down,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use winit::event::{DeviceId, ElementState, Touch};

    use super::*;

    #[test]
    fn positions_become_logical_and_a_lost_focus_cancels_the_stroke() {
        let (device_id, at) = (DeviceId::dummy(), PhysicalPosition::new(40.0, 60.0));
        let events = [
            WindowEvent::CursorMoved { device_id, position: at },
            WindowEvent::MouseInput {
                device_id,
                state: ElementState::Pressed,
                button: MouseButton::Left,
            },
            WindowEvent::CursorMoved { device_id, position: at },
            WindowEvent::Focused(false),
            WindowEvent::MouseWheel {
                device_id,
                delta: MouseScrollDelta::LineDelta(0.0, -1.0),
                phase: TouchPhase::Moved,
            },
            WindowEvent::Touch(Touch {
                device_id,
                phase: TouchPhase::Started,
                location: at,
                force: None,
                id: 7,
            }),
        ];
        let mut mouse = Mouse::default();
        let seen: Vec<_> = events.iter().filter_map(|event| mouse.translate(event, 2.0)).collect();
        let position = Point::new(20.0, 30.0);
        let mut expected = [Phase::Down, Phase::Move, Phase::Cancel]
            .map(|phase| InputEvent::mouse(phase, position))
            .to_vec();
        expected.push(InputEvent::Wheel { position, delta: Vec2::new(0.0, -WHEEL_STEP) });
        expected.push(InputEvent::finger(7, Phase::Down, position));
        assert_eq!(seen, expected);
    }
}
