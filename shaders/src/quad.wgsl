
// Reading a quad from the tables and placing its corners.
//
// Draws are not instanced: four vertices make a poor batch on many GPUs. The vertex number names
// an entry of the painting order, and that entry names a quad and a part of it.

const WHOLE = 0u;
const INTERIOR = 1u;
// This and the next three parts are the trapezoids between the edge and the interior.
const FIRST_SIDE = 2u;

// The low four flags mark edges that abut another quad, and so are not antialiased.
const HARD_EDGES = vec4u(1u, 2u, 4u, 8u);
const OVAL = 16u;
const BOXED = 32u;
const PAINT_SHIFT = 6u;
const OPTION_SHIFT = 9u;
const DETAIL_SHIFT = 12u;

const SOLID = 0u;
const TEXTURE = 1u;
const LINEAR = 2u;
const RADIAL = 3u;
const SWEEP = 4u;
const SHADOW = 5u;

// The options of a texture. Those of a gradient say how it extends.
const TINTED = 1u;
const MINIFIED = 2u;
const LINEAR_LIGHT = 4u;

// The coverage of a pixel whose centre is on an edge. It is a little over a half, or round numbers
// would give colours halfway between two levels, which different shaders round differently.
const ON_EDGE = 0.5007;

struct Quad {
    rect: vec4f,
    color: vec4f,
    radius: f32,
    inset: f32,
    flags: u32,
    part: u32,
    space: u32,
    // From the quad's coordinates to those of its space.
    placement: mat3x2f,
    // From the quad's coordinates to the surface, leaving out perspective.
    matrix: mat3x2f,
    // The last row of the space's matrix, but for its last entry.
    tilt: vec2f,
    // Pixels for each unit, measured across the vertical and the horizontal edges.
    density: vec2f,
}

fn read_quad(vertex: u32) -> Quad {
    let four = words(order, vertex / 16u);
    let pair = select(four.xy, four.zw, (vertex & 8u) != 0u);
    let entry = select(pair.x, pair.y, (vertex & 4u) != 0u);
    let texel = entry / 8u * 2u;
    let look = words(quads, texel + 1u);
    let axes = floats(placements, texel);
    let rest = words(placements, texel + 1u);
    let color = unpack_color(look.x);

    let space = rest.w * 3u;
    let placement = mat3x2f(axes.xy, axes.zw, bitcast<vec2f>(rest.xy));
    let outer = floats(spaces, space);
    let shift = floats(spaces, space + 1u);
    let linear = mat2x2f(outer.xy, outer.zw);
    let x = linear * axes.xy;
    let y = linear * axes.zw;

    // In one piece: in naga's HLSL, an assignment to a member that is a matrix of two rows is lost.
    return Quad(
        floats(quads, texel),
        vec4f(color.rgb, 1.0) * (color.a * bitcast<f32>(rest.z)),
        bitcast<f32>(look.y),
        bitcast<f32>(look.z),
        look.w,
        entry % 8u,
        space,
        placement,
        mat3x2f(x, y, linear * placement[2] + shift.xy),
        shift.zw,
        abs(x.x * y.y - x.y * y.x) * inverseSqrt(vec2f(dot(y, y), dot(x, x))),
    );
}

fn unpack_color(word: u32) -> vec4f {
    return vec4f((vec4u(word) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u)) / 255.0;
}

fn paint_of(flags: u32) -> u32 {
    return (flags >> PAINT_SHIFT) & 7u;
}

fn has_option(flags: u32, option: u32) -> bool {
    return ((flags >> OPTION_SHIFT) & option) != 0u;
}

fn hard_edges(flags: u32) -> vec4<bool> {
    return (vec4u(flags) & HARD_EDGES) != vec4u(0u);
}

fn detail_texel(quad: Quad, field: u32) -> u32 {
    return (quad.flags >> DETAIL_SHIFT) * 5u + field;
}

fn grow(rect: vec4f, by: vec4f) -> vec4f {
    return rect + by * vec4f(-1.0, -1.0, 1.0, 1.0);
}

// All that antialiasing reaches. A quad thinner than a pixel is drawn a pixel wide, and fainter.
fn reach(quad: Quad) -> vec4f {
    let pixels = (quad.rect.zw - quad.rect.xy) * quad.density;
    let margin = (1.0 + 1.0 / SUBPIXELS - 0.5 * min(pixels, vec2f(1.0))) / quad.density;
    return grow(quad.rect, select(margin.xyxy, vec4f(0.0), hard_edges(quad.flags)));
}

struct Corner {
    point: vec2f,
    local: vec2f,
}

fn corner(quad: Quad, outer: vec4f, vertex: u32) -> Corner {
    let far = (vec2u(vertex) & vec2u(1u, 2u)) != vec2u(0u);
    let on_side = quad.part >= FIRST_SIDE;
    let clockwise = (quad.part + (vertex & 1u)) & 3u;
    let end = select(far, vec2(clockwise == 1u || clockwise == 2u, clockwise >= 2u), on_side);
    let inside = quad.part == INTERIOR || (on_side && far.y);
    let rect = select(outer, grow(quad.rect, vec4f(-quad.inset)), inside);
    let local = select(rect.xy, rect.zw, end);

    let exact = quad.matrix * vec3f(local, 1.0);
    let point = round(exact * SUBPIXELS) / SUBPIXELS;
    let moved = point - exact;
    let x = quad.matrix[0];
    let y = quad.matrix[1];
    let back = vec2f(y.y * moved.x - y.x * moved.y, x.x * moved.y - x.y * moved.x);
    return Corner(point, local + back / (x.x * y.y - x.y * y.x));
}

// `map` holds a scale and an offset. With `shear` a linear gradient is a texture too.
fn texture_point(local: vec2f, map: vec4f, shear: f32) -> vec2f {
    return local * map.xy + map.zw + vec2f(local.y * shear, 0.0);
}

// A smooth step that follows the integral of a Gaussian to within a hundredth.
fn blurred_step(sigmas: vec2f) -> vec2f {
    let x = clamp(sigmas / 2.7, vec2f(-1.0), vec2f(1.0));
    let xx = x * x;
    return 0.5 + x * (1.09375 + xx * (-1.09375 + xx * (0.65625 - 0.15625 * xx)));
}

// The opacity of the ambient and the spot shadow of a rounded rectangle, one over the other.
// `blur` holds their sigmas and the spot's offset; `tone` the ambient's spread and both alphas.
fn shadow_alpha(local: vec2f, caster: vec4f, radii: vec4f, blur: vec4f, tone: vec4f) -> f32 {
    let half = (caster.zw - caster.xy) * 0.5;
    let centred = local - caster.xy - half;
    let x = centred.x - vec2f(0.0, blur.z);
    let y = centred.y - vec2f(0.0, blur.w);
    let left = x < vec2f(0.0);
    let top = select(radii.yy, radii.xx, left);
    let bottom = select(radii.zz, radii.ww, left);
    // A blur rounds corners further.
    let own = select(bottom, top, y < vec2f(0.0));
    let radius = min(sqrt(own * own + 3.0 * blur.xy * blur.xy), vec2f(min(half.x, half.y)));
    let qx = abs(x) - half.x + radius;
    let qy = abs(y) - half.y + radius;
    let px = max(qx, vec2f(0.0));
    let py = max(qy, vec2f(0.0));
    let inside = radius - sqrt(px * px + py * py) - min(max(qx, qy), vec2f(0.0));
    let alphas = blurred_step((inside + vec2f(tone.y, 0.0)) / blur.xy) * tone.zw;
    return alphas.x + alphas.y - alphas.x * alphas.y;
}
