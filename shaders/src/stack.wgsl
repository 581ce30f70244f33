
// Up to four rounded rectangles of one colour each, composed in the shader, cut to the quad's own
// shape and faded together. Each lane of a vector belongs to one of them, from the lowest up.

override WITH_THIRD_PLATE = true;
override WITH_FOURTH_PLATE = true;

struct Stack {
    @builtin(position) @invariant position: vec4f,
    // That of `Round`, and last the opacity of the whole.
    @location(0) @interpolate(flat) outline: vec4f,
    // Their centres, in pixels from that of the quad.
    @location(1) @interpolate(flat) x: vec4f,
    @location(2) @interpolate(flat) y: vec4f,
    // From there to the centres of their corners, and from those to where coverage ends.
    @location(3) @interpolate(flat) across: vec4f,
    @location(4) @interpolate(flat) down: vec4f,
    @location(5) @interpolate(flat) reach: vec4f,
    @location(6) @interpolate(flat) red: vec4f,
    @location(7) @interpolate(flat) green: vec4f,
    @location(8) @interpolate(flat) blue: vec4f,
    @location(9) @interpolate(flat) alpha: vec4f,
    @location(10) point: vec2f,
}

// The same for the fragment shader, where GLSL ES forbids an invariant position.
struct StackPixel {
    @location(0) @interpolate(flat) outline: vec4f,
    @location(1) @interpolate(flat) x: vec4f,
    @location(2) @interpolate(flat) y: vec4f,
    @location(3) @interpolate(flat) across: vec4f,
    @location(4) @interpolate(flat) down: vec4f,
    @location(5) @interpolate(flat) reach: vec4f,
    @location(6) @interpolate(flat) red: vec4f,
    @location(7) @interpolate(flat) green: vec4f,
    @location(8) @interpolate(flat) blue: vec4f,
    @location(9) @interpolate(flat) alpha: vec4f,
    @location(10) point: vec2f,
}

fn channel(colors: vec4u, index: u32) -> vec4f {
    return vec4f((colors >> vec4u(index * 8u)) & vec4u(255u)) / 255.0;
}

@vertex
fn stack_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) draw: u32) -> Stack {
    let quad = read_quad(vertex);
    let round = rounded(quad, corner(quad, reach(quad), vertex), draw);
    let texel = (quad.flags >> DETAIL_SHIFT) * 6u;
    let centre = (quad.rect.xy + quad.rect.zw) * 0.5;
    let left = (floats(stacks, texel) - centre.x) * quad.density.x;
    let top = (floats(stacks, texel + 1u) - centre.y) * quad.density.y;
    let right = (floats(stacks, texel + 2u) - centre.x) * quad.density.x;
    let bottom = (floats(stacks, texel + 3u) - centre.y) * quad.density.y;
    let radius = max(floats(stacks, texel + 4u) * quad.density.x, vec4f(0.5));
    let colors = words(stacks, texel + 5u);
    let most = min((quad.rect.zw - quad.rect.xy) * quad.density, vec2f(1.0));
    let thin = min(right - left, most.xxxx) * min(bottom - top, most.yyyy);
    return Stack(
        round.position,
        vec4f(round.shape, quad.color.a),
        (left + right) * 0.5,
        (top + bottom) * 0.5,
        max(right - left, vec4f(1.0)) * 0.5 - radius,
        max(bottom - top, vec4f(1.0)) * 0.5 - radius,
        radius + ON_EDGE,
        channel(colors, 0u),
        channel(colors, 1u),
        channel(colors, 2u),
        channel(colors, 3u) * thin,
        round.point,
    );
}

// From the top down, each takes its share of what those above it let through.
fn add_plate(sum: ptr<function, vec3f>, open: ptr<function, f32>, color: vec3f, alpha: f32) {
    let share = *open * alpha;
    *sum += color * share;
    *open -= share;
}

@fragment
fn stack_fragment(in: StackPixel) -> @location(0) vec4f {
    let x = max(abs(in.point.x - in.x) - in.across, vec4f(0.0));
    let y = max(abs(in.point.y - in.y) - in.down, vec4f(0.0));
    // As with any clip, edges that coincide must not fade twice.
    let outline = vec4f(round_depth(in.point, in.outline.xyz));
    let alphas = saturate(min(in.reach - sqrt(x * x + y * y), outline)) * in.alpha;

    var open = in.outline.w;
    var color = vec3f(0.0);
    if WITH_FOURTH_PLATE {
        add_plate(&color, &open, vec3f(in.red.w, in.green.w, in.blue.w), alphas.w);
    }
    if WITH_THIRD_PLATE {
        add_plate(&color, &open, vec3f(in.red.z, in.green.z, in.blue.z), alphas.z);
    }
    add_plate(&color, &open, vec3f(in.red.y, in.green.y, in.blue.y), alphas.y);
    add_plate(&color, &open, vec3f(in.red.x, in.green.x, in.blue.x), alphas.x);
    return vec4f(color, in.outline.w - open);
}
