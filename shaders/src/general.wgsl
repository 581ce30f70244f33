
// The shader that draws any quad. It maps each pixel back to the quad's coordinates, so
// perspective needs no special care, not even where a quad passes behind the camera. The
// overrides leave out what a pipeline does not need.

override WITH_GRADIENTS = true;
override WITH_TEXTURES = true;
override WITH_CLIPS = true;
// Shadows, masks, and textures that need more than one plain sample.
override WITH_THE_REST = true;

const NO_CLIP = 0xffffffffu;
const NEAR = 1.0 / 1024.0;
const FAR_INSIDE = 1e4;
const TAU = 6.2831853;

const REPEAT = 1u;
const REFLECT = 2u;

struct General {
    @builtin(position) @invariant position: vec4f,
    // The rows of the map from the surface to the quad. The first two end with the view's origin.
    @location(0) @interpolate(flat) row_x: vec4f,
    @location(1) @interpolate(flat) row_y: vec4f,
    @location(2) @interpolate(flat) row_w: vec3f,
    @location(3) @interpolate(flat) rect: vec4f,
    @location(4) @interpolate(flat) radii: vec4f,
    @location(5) @interpolate(flat) color: vec4f,
    @location(6) @interpolate(flat) clip_ids: vec4u,
    @location(7) @interpolate(flat) first: vec4f,
    @location(8) @interpolate(flat) second: vec4f,
    @location(9) @interpolate(flat) third: vec4f,
    @location(10) @interpolate(flat) flags: u32,
}

// The same for the fragment shader, where GLSL ES forbids an invariant position.
struct GeneralPixel {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) row_x: vec4f,
    @location(1) @interpolate(flat) row_y: vec4f,
    @location(2) @interpolate(flat) row_w: vec3f,
    @location(3) @interpolate(flat) rect: vec4f,
    @location(4) @interpolate(flat) radii: vec4f,
    @location(5) @interpolate(flat) color: vec4f,
    @location(6) @interpolate(flat) clip_ids: vec4u,
    @location(7) @interpolate(flat) first: vec4f,
    @location(8) @interpolate(flat) second: vec4f,
    @location(9) @interpolate(flat) third: vec4f,
    @location(10) @interpolate(flat) flags: u32,
}

// The box around a quad on the surface, or all of the view if a corner is behind the camera.
fn surface_box(matrix: mat3x3f, rect: vec4f, view: vec4f) -> vec4f {
    let x = matrix[0].x * rect.xzzx + matrix[1].x * rect.yyww + matrix[2].x;
    let y = matrix[0].y * rect.xzzx + matrix[1].y * rect.yyww + matrix[2].y;
    let w = matrix[0].z * rect.xzzx + matrix[1].z * rect.yyww + matrix[2].z;
    let whole = vec4f(vec2f(0.0), abs(2.0 / view.xy)) - view.zwzw;
    if least(w) < NEAR {
        return whole;
    }
    let low = vec2f(least(x / w), least(y / w));
    let high = -vec2f(least(-x / w), least(-y / w));
    return clamp(vec4f(floor(low - 0.25), ceil(high + 0.25)), whole.xyxy, whole.zwzw);
}

fn least(values: vec4f) -> f32 {
    return min(min(values.x, values.y), min(values.z, values.w));
}

@vertex
fn general_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) draw: u32) -> General {
    let quad = read_quad(vertex);
    let view = view(draw);
    let depth = quad.tilt * quad.placement + vec3f(0.0, 0.0, floats(spaces, quad.space + 2u).x);
    let x = vec3f(quad.matrix[0], depth.x);
    let y = vec3f(quad.matrix[1], depth.y);
    let w = vec3f(quad.matrix[2], depth.z);
    let determinant = dot(x, cross(y, w));

    var point = corner(quad, reach(quad), vertex).point;
    if (quad.flags & BOXED) != 0u {
        let box = surface_box(mat3x3f(x, y, w), quad.rect, view);
        point = select(box.xy, box.zw, (vec2u(vertex) & vec2u(1u, 2u)) != vec2u(0u));
    }

    var out: General;
    out.position = clip_position(view, point);
    out.row_x = vec4f(cross(y, w) / determinant, view.z);
    out.row_y = vec4f(cross(w, x) / determinant, view.w);
    out.row_w = cross(x, y) / determinant;
    out.rect = quad.rect;
    out.color = quad.color;
    out.flags = quad.flags;
    out.radii = vec4f(quad.radius);
    out.clip_ids = vec4u(NO_CLIP);
    if (quad.flags >> DETAIL_SHIFT) != 0u {
        out.radii = floats(details, detail_texel(quad, 0u));
        out.clip_ids = words(details, detail_texel(quad, 1u));
        out.first = floats(details, detail_texel(quad, 2u));
        out.second = floats(details, detail_texel(quad, 3u));
        out.third = floats(details, detail_texel(quad, 4u));
    }
    return out;
}

// A pixel in the coordinates of a quad or a clip.
struct Place {
    point: vec2f,
    // How the point's x, and its y, change from pixel to pixel.
    x_slope: vec2f,
    y_slope: vec2f,
    density: vec2f,
    in_front: bool,
}

fn locate(row_x: vec3f, row_y: vec3f, row_w: vec3f, pixel: vec2f) -> Place {
    let lifted = vec3f(pixel, 1.0);
    let inverse_depth = dot(row_w, lifted);
    let depth = 1.0 / max(inverse_depth, 1e-9);
    let point = vec2f(dot(row_x, lifted), dot(row_y, lifted)) * depth;
    let x_slope = (row_x.xy - point.x * row_w.xy) * depth;
    let y_slope = (row_y.xy - point.y * row_w.xy) * depth;
    let density = inverseSqrt(vec2f(dot(x_slope, x_slope), dot(y_slope, y_slope)));
    // Within a pixel of the horizon, distances can no longer be told from slopes.
    let in_front = inverse_depth > length(row_w.xy) && depth >= NEAR;
    return Place(point, x_slope, y_slope, density, in_front);
}

// Pixels from a place to the left, top, right and bottom edge; positive inside.
fn edge_distances(place: Place, rect: vec4f) -> vec4f {
    return vec4f(place.point - rect.xy, rect.zw - place.point) * place.density.xyxy;
}

// How much of a pixel lies in a rectangle with elliptic corners. All lengths are pixels, and
// `skew` is the cosine between the directions in which they are measured.
fn coverage(distances: vec4f, radii_x: vec4f, radii_y: vec4f, skew: f32) -> f32 {
    let thin = saturate(distances.xy + distances.zw);
    let inside = distances + (0.5 - 0.5 * thin).xyxy;
    let rx = max(radii_x, vec4f(0.5));
    let ry = max(radii_y, vec4f(0.5));
    // In each corner's unit circle. The distance is the implicit function over its gradient.
    let u = max(1.0 - inside.xzzx / rx, vec4f(1e-6));
    let v = max(1.0 - inside.yyww / ry, vec4f(1e-6));
    let squared = u * u + v * v;
    let across = u / rx;
    let down = v / ry;
    // The skew matters at the edge, and must not thin what lies well inside.
    let mixed = skew * vec4f(2.0, -2.0, 2.0, -2.0) * saturate(squared);
    let slope = across * across + down * down + across * down * mixed;
    let depths = (sqrt(squared) - squared) * inverseSqrt(slope);
    return saturate(least(depths) + ON_EDGE) * thin.x * thin.y;
}

fn shape_coverage(place: Place, distances: vec4f, rect: vec4f, radii: vec4f, oval: bool, inset: f32) -> f32 {
    let half = (rect.zw - rect.xy) * 0.5;
    return coverage(
        distances - inset * place.density.xyxy,
        (select(radii, half.xxxx, oval) - inset) * place.density.x,
        (select(radii, half.yyyy, oval) - inset) * place.density.y,
        clamp(dot(place.x_slope, place.y_slope) * place.density.x * place.density.y, -0.99, 0.99),
    );
}

fn clip_place(texel: u32, pixel: vec2f) -> Place {
    let row_x = floats(clips, texel).xyz;
    return locate(row_x, floats(clips, texel + 1u).xyz, floats(clips, texel + 2u).xyz, pixel);
}

fn clip_coverage(id: u32, pixel: vec2f) -> f32 {
    let place = clip_place(id * 5u, pixel);
    let rect = floats(clips, id * 5u + 3u);
    let radii = floats(clips, id * 5u + 4u);
    let covered = shape_coverage(place, edge_distances(place, rect), rect, radii, radii.x < 0.0, 0.0);
    return select(0.0, covered, place.in_front);
}

fn mask_coverage(id: u32, pixel: vec2f) -> f32 {
    let place = clip_place(id * 5u, pixel);
    return select(0.0, sample_within(mask, place.point, floats(clips, id * 5u + 3u)).a, place.in_front);
}

// Where on the ramp a point of a cone between two circles lies, and whether the cone has it.
fn cone_offset(point: vec2f, axis: vec2f, radius: f32, growth: f32) -> vec2f {
    let a = dot(axis, axis) - growth * growth;
    let b = dot(point, axis) + radius * growth;
    let c = dot(point, point) - radius * radius;
    let discriminant = b * b - a * c;
    let root = sqrt(max(discriminant, 0.0));
    let touching = abs(a) <= 1e-6 * growth * growth;
    let both = select((b + vec2f(root, -root) * sign(a)) / a, vec2f(c / (2.0 * b)), touching);
    let offset = select(both.y, both.x, radius + both.x * growth >= 0.0);
    return vec2f(offset, f32(discriminant >= 0.0 && radius + offset * growth >= -1e-4));
}

fn gradient(in: GeneralPixel, local: vec2f) -> vec4f {
    let point = local - in.first.xy;
    var found = vec2f(dot(point, in.first.zw), 1.0);
    if paint_of(in.flags) == RADIAL {
        found = cone_offset(point, in.first.zw, in.second.x, in.second.y);
    } else if paint_of(in.flags) == SWEEP {
        // Both zero is undefined for `atan2`.
        let angle = atan2(point.y, point.x + 1e-9);
        found.x = (select(angle, angle + TAU, angle < 0.0) - in.second.x) * in.second.y;
    }
    var offset = select(0.0, found.x, found.y > 0.0);
    offset = select(offset, fract(offset), has_option(in.flags, REPEAT));
    offset = select(offset, 1.0 - abs(fract(offset * 0.5) * 2.0 - 1.0), has_option(in.flags, REFLECT));
    let uv = vec2f(in.second.z + saturate(offset) * in.second.w, in.third.y);
    return textureSampleLevel(page, bilinear, uv, 0.0) * found.y;
}

// Four samples spread over the pixel, each of which uses the mipmaps if there are any.
fn minified(uv: vec2f, across: vec2f, down: vec2f, limits: vec4f) -> vec4f {
    var sum = vec4f(0.0);
    var offset = vec2f(0.125, 0.375);
    for (var tap = 0; tap < 4; tap++) {
        let at = clamp(uv + across * offset.x + down * offset.y, limits.xy, limits.zw);
        sum += textureSampleGrad(page, bilinear, at, across * 0.5, down * 0.5);
        offset = vec2f(-offset.y, offset.x);
    }
    return sum * 0.25;
}

fn srgb_from_linear(color: vec4f) -> vec4f {
    let straight = saturate(color.rgb / max(color.a, 1e-6));
    let curved = 1.055 * pow(straight, vec3f(1.0 / 2.4)) - 0.055;
    return vec4f(select(curved, straight * 12.92, straight <= vec3f(0.0031308)), 1.0) * saturate(color.a);
}

fn texture_color(in: GeneralPixel, place: Place) -> vec4f {
    let uv = texture_point(place.point, in.first, in.third.y);
    var texel = sample_within(page, uv, in.second);
    if WITH_THE_REST && has_option(in.flags, MINIFIED) {
        let scale = vec4f(in.first.xy, 0.0, 0.0);
        let across = texture_point(vec2f(place.x_slope.x, place.y_slope.x), scale, in.third.y);
        let down = texture_point(vec2f(place.x_slope.y, place.y_slope.y), scale, in.third.y);
        texel = minified(uv, across, down, in.second);
    }
    if WITH_THE_REST && has_option(in.flags, LINEAR_LIGHT) {
        texel = srgb_from_linear(texel);
    }
    return select(texel, texel.aaaa, has_option(in.flags, TINTED));
}

@fragment
fn general_fragment(in: GeneralPixel) -> @location(0) vec4f {
    let pixel = in.position.xy - vec2f(in.row_x.w, in.row_y.w);
    let place = locate(in.row_x.xyz, in.row_y.xyz, in.row_w, pixel);
    let paint = paint_of(in.flags);
    let oval = (in.flags & OVAL) != 0u;
    let hard = hard_edges(in.flags);

    let distances = select(edge_distances(place, in.rect), vec4f(FAR_INSIDE), hard);
    var covered = shape_coverage(place, distances, in.rect, in.radii, oval, 0.0);
    let border = in.third.x;
    if border > 0.0 {
        covered = saturate(covered - shape_coverage(place, distances, in.rect, in.radii, oval, border));
    }

    var color = in.color;
    if WITH_TEXTURES && paint == TEXTURE {
        color *= texture_color(in, place);
    } else if WITH_GRADIENTS && paint >= LINEAR && paint <= SWEEP {
        color *= gradient(in, place.point);
    } else if WITH_THE_REST && paint == SHADOW {
        color *= shadow_alpha(place.point, in.first, in.radii, in.second, in.third);
    }

    // Edges that coincide must not fade twice, so clips combine by the least coverage.
    if WITH_CLIPS {
        for (var ids = in.clip_ids.xyz; ids.x != NO_CLIP; ids = vec3u(ids.yz, NO_CLIP)) {
            covered = min(covered, clip_coverage(ids.x, pixel));
        }
    }
    if WITH_THE_REST && in.clip_ids.w != NO_CLIP {
        covered = min(covered, mask_coverage(in.clip_ids.w, pixel));
    }

    // Where the triangles are only a box around the quad, they neither make its hard edges nor end
    // its soft ones. Near the horizon that takes the true distances to the lines of the edges.
    var drawn = place.in_front;
    if (in.flags & BOXED) != 0u {
        let across = vec4f(in.row_x.x, in.row_y.x, in.row_x.x, in.row_y.x) - in.rect * in.row_w.x;
        let down = vec4f(in.row_x.y, in.row_y.y, in.row_x.y, in.row_y.y) - in.rect * in.row_w.y;
        let inside = vec4f(place.point - in.rect.xy, in.rect.zw - place.point);
        let pixels = inside * dot(in.row_w, vec3f(pixel, 1.0)) * inverseSqrt(across * across + down * down);
        // Of two quads that abut, just one has the pixels on the line.
        let limits = select(vec4f(-1.0), vec4f(0.0, 0.0, 1e-20, 1e-20), hard);
        drawn = drawn && all(pixels >= limits);
    }
    return select(vec4f(0.0), color * covered, drawn);
}
