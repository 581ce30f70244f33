// Reading a quad from the tables, and what its shaders share.
//
// Nothing is interpolated. Triangles only say which pixels to shade, and each pixel finds its place
// in the quad from its own position. So it has the same colour whichever triangles cover it, on any
// rasteriser, and wherever in a texture its surface lies.

// The flags of an entry of the order.
const BOXED = 0x80000000u;
const PLACED = 0x40000000u;

// The flags of a quad. The low four mark edges that are not antialiased.
const HARD_EDGES = vec4u(1u, 2u, 4u, 8u);
const OVAL = 16u;
const CORNERS = 32u;
const BORDERED = 64u;
const FENCED = 128u;
const SEAMED = 32768u;
const PAINT_SHIFT = 8u;
const OPTION_SHIFT = 11u;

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
const RAMP = 8u;

const NO_CLIP = 0xffffffffu;

// A ramp has this many rows, each rounded with another threshold.
const RAMP_ROWS = 8.0;

// The coverage of a pixel whose centre is on an edge. It is a little over a half, or round numbers
// would give colours halfway between two levels, which different shaders round differently.
const ON_EDGE = 0.5007;

struct Quad {
    rect: vec4f,
    color: vec4f,
    opacity: f32,
    radius: f32,
    flags: u32,
    // The first texels of its detail and of its space.
    detail: u32,
    space: u32,
    clip: u32,
    // Its axes and its centre on the surface, leaving out perspective.
    axes: vec4f,
    centre: vec2f,
    // From the surface to the destination.
    offset: vec2f,
    // Pixels for each unit, measured across the vertical and the horizontal edges.
    density: vec2f,
    // The rows of the inverse of the axes.
    inverse: vec4f,
    box: vec4f,
    boxed: bool,
}

fn read_quad(vertex: u32) -> Quad {
    let entry = words(order, vertex / 4u);
    let number = entry.x & (PLACED - 1u);
    let look = words(quads, number * 2u + 1u);
    let rect = floats(quads, number * 2u);

    let placed = (entry.x & PLACED) != 0u;
    let pose_texel = select(look.z * 2u, 0u, placed);
    let own = select(floats(poses, pose_texel), vec4f(1.0, 0.0, 0.0, 1.0), placed);
    let own_rest = select(floats(poses, pose_texel + 1u).xyz, vec3f(0.0, 0.0, 1.0), placed);
    let space = entry.y * 4u;
    let outer = floats(spaces, space).xzyw;
    let outer_rest = words(spaces, space + 1u);

    let x = apply(outer, own.xy);
    let y = apply(outer, own.zw);
    let determinant = x.x * y.y - x.y * y.x;
    let within = apply(own.xzyw, (rect.xy + rect.zw) * 0.5) + own_rest.xy;
    // On this grid, adding the offset loses nothing.
    let centre = round((apply(outer, within) + bitcast<vec2f>(outer_rest.xy)) * 1024.0) / 1024.0;
    let opacity = own_rest.z * bitcast<f32>(outer_rest.z);
    return Quad(
        rect,
        unpack_color(look.x) * opacity,
        opacity,
        bitcast<f32>(look.y),
        look.w,
        number * 5u,
        space,
        outer_rest.w,
        vec4f(x, y),
        centre,
        floats(spaces, space + 2u).xy,
        abs(determinant) * inverseSqrt(vec2f(dot(y, y), dot(x, x))),
        vec4f(y.y, -y.x, -x.y, x.x) / determinant,
        unpack_box(entry.zw),
        (entry.x & BOXED) != 0u,
    );
}

fn unpack_color(word: u32) -> vec4f {
    let color = vec4f((vec4u(word) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u)) / 255.0;
    return vec4f(color.rgb, 1.0) * color.a;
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

// A corner of the entry's box, or of all that the quad's antialiasing reaches. A quad thinner than
// a pixel is drawn a pixel wide, and fainter.
fn position_of(quad: Quad, vertex: u32, destination: u32) -> vec4f {
    // Some rasterisers keep only four bits of a vertex's fraction.
    const SLACK = 1.0 / 16.0;
    let half = (quad.rect.zw - quad.rect.xy) * 0.5;
    let reach = max(half, 0.5 / quad.density) + (0.5 + SLACK) / quad.density;
    let corner = apply(quad.axes.xzyw, corner_of(vec4f(-reach, reach), vertex));
    let pixel = select(quad.centre + quad.offset + corner, corner_of(quad.box, vertex), quad.boxed);
    return clip_position(pixel, destination);
}

// The rows of the map from pixels about the quad's centre to a paint's coordinates, given the rows
// `u` and `v` of that from the quad's own.
fn paint_rows(quad: Quad, u: vec4f, v: vec4f) -> vec4f {
    return vec4f(apply(quad.inverse.xzyw, u.xy), apply(quad.inverse.xzyw, v.xy));
}

fn paint_centre(quad: Quad, u: vec4f, v: vec4f) -> vec2f {
    return apply(vec4f(u.xy, v.xy), (quad.rect.xy + quad.rect.zw) * 0.5) + vec2f(u.z, v.z);
}

// `tile` holds the corner of a tile and the reciprocal of its page's size. Samplers weigh texels in
// 256ths, and rounding to those first makes the result the same wherever the tile lies.
fn tile_point(texel: vec2f, tile: vec4f, limits: vec4f) -> vec2f {
    let within = round(clamp(texel, limits.xy, limits.zw) * 256.0) / 256.0;
    return (within + 1.0 / 1024.0 + tile.xy) * tile.zw;
}

fn sample_tile(texel: vec2f, tile: vec4f, limits: vec4f) -> vec4f {
    return textureSampleLevel(page, bilinear, tile_point(texel, tile, limits), 0.0);
}

// From 0 to 1, evenly in any few neighbouring pixels. `pixel` is counted from the quad's centre.
fn noise(pixel: vec2f) -> f32 {
    return fract(dot(floor(pixel + 0.2501), vec2f(0.7548777, 0.5698403)));
}

fn ramp_row(pixel: vec2f) -> f32 {
    return floor(noise(pixel) * RAMP_ROWS);
}

// A smooth step that follows the integral of a Gaussian to within a hundredth.
fn blurred_step(sigmas: vec2f) -> vec2f {
    let x = clamp(sigmas / 2.7, vec2f(-1.0), vec2f(1.0));
    let xx = x * x;
    return 0.5 + x * (1.09375 + xx * (-1.09375 + xx * (0.65625 - 0.15625 * xx)));
}

// The opacity of the ambient and the spot shadow of a rounded rectangle, one over the other.
// `blur` holds their sigmas and the spot's offset; `tone` the opacity of both, the ambient's spread
// and the alpha of each.
fn shadow_alpha(local: vec2f, pixel: vec2f, caster: vec4f, radii: vec4f, blur: vec4f, tone: vec4f) -> f32 {
    // Below this sigma, a level is no wider than a pixel.
    const BANDED = 3.0;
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
    let alpha = (alphas.x + alphas.y - alphas.x * alphas.y) * tone.x;
    return alpha + select(0.0, (noise(pixel) - 0.5) / 255.0, blur.y > BANDED && alpha > 0.25 / 255.0);
}

// A fill under a border. `covered` holds the coverage of the border's outer edge, of the fill, and
// of the border's inner edge.
fn bordered(fill: vec4f, border: vec4f, covered: vec3f, clip: f32) -> vec4f {
    let band = border * min(saturate(covered.x - covered.z), clip);
    return band + fill * (min(covered.y, clip) * (1.0 - band.a));
}
