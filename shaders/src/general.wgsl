
// The shader that draws any quad. It maps each pixel back to the quad's coordinates, so
// perspective needs no special care, not even where a quad passes behind the camera.

override WITH_GRADIENTS = true;
// Masks, and textures that need more than one plain sample.
override WITH_THE_REST = true;

const NEAR = 1.0 / 1024.0;
const FAR_INSIDE = 1e4;
const TAU = 6.2831853;

const REPEAT = 1u;
const REFLECT = 2u;

struct General {
    @builtin(position) position: vec4f,
    // The rows of the map from pixels about an anchor to the quad. The first two end with that anchor.
    @location(0) @interpolate(flat) row_x: vec4f,
    @location(1) @interpolate(flat) row_y: vec4f,
    @location(2) @interpolate(flat) row_w: vec3f,
    @location(3) @interpolate(flat) rect: vec4f,
    @location(4) @interpolate(flat) radii: vec4f,
    @location(5) @interpolate(flat) color: vec4f,
    @location(6) @interpolate(flat) border: vec4f,
    // The width of the border, the inset of the fill, and the offset of the surface.
    @location(7) @interpolate(flat) lengths: vec4f,
    @location(8) @interpolate(flat) first: vec4f,
    @location(9) @interpolate(flat) second: vec4f,
    @location(10) @interpolate(flat) third: vec4f,
    // The quad's flags, its first rounded clip and its mask.
    @location(11) @interpolate(flat) ids: vec3u,
}

fn least(values: vec4f) -> f32 {
    return min(min(values.x, values.y), min(values.z, values.w));
}

@vertex
fn general_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) destination: u32) -> General {
    let quad = read_quad(vertex);
    let centre = (quad.rect.xy + quad.rect.zw) * 0.5;
    var out: General;
    out.position = position_of(quad, vertex, destination);

    // Quads that abut share an anchor, and so agree on each pixel. Their space, like one with
    // perspective, has the node's pose in it already.
    let rest = words(spaces, quad.space + 3u);
    let tilt = vec3f(floats(spaces, quad.space + 2u).zw, bitcast<f32>(rest.x));
    if all(tilt == vec3f(0.0, 0.0, 1.0)) && (quad.flags & SEAMED) == 0u {
        out.row_x = vec4f(quad.inverse.xy, centre.x, quad.centre.x + quad.offset.x);
        out.row_y = vec4f(quad.inverse.zw, centre.y, quad.centre.y + quad.offset.y);
        out.row_w = tilt;
    } else {
        let x = vec3f(quad.axes.xy, tilt.x);
        let y = vec3f(quad.axes.zw, tilt.y);
        let w = vec3f(floats(spaces, quad.space + 1u).xy, tilt.z);
        let determinant = dot(x, cross(y, w));
        out.row_x = vec4f(cross(y, w) / determinant, quad.offset.x);
        out.row_y = vec4f(cross(w, x) / determinant, quad.offset.y);
        out.row_w = cross(x, y) / determinant;
    }
    let band = words(details, quad.detail + 4u);
    let has_border = (quad.flags & BORDERED) != 0u;
    out.rect = quad.rect;
    out.radii = select(vec4f(quad.radius), floats(details, quad.detail), (quad.flags & CORNERS) != 0u);
    out.color = quad.color;
    out.border = select(vec4f(0.0), unpack_color(band.x) * quad.opacity, has_border);
    out.lengths = vec4f(select(vec2f(0.0), bitcast<vec2f>(band.yz), has_border), quad.offset);
    out.first = floats(details, quad.detail + 1u);
    out.second = floats(details, quad.detail + 2u);
    out.third = floats(details, quad.detail + 3u);
    out.ids = vec3u(quad.flags, quad.clip, rest.y);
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

fn clip_place(id: u32, pixel: vec2f) -> Place {
    let row_x = floats(clips, id * 5u).xyz;
    return locate(row_x, floats(clips, id * 5u + 1u).xyz, floats(clips, id * 5u + 2u).xyz, pixel);
}

fn clip_coverage(id: u32, pixel: vec2f) -> f32 {
    let place = clip_place(id, pixel);
    let rect = floats(clips, id * 5u + 3u);
    let radii = floats(clips, id * 5u + 4u);
    let covered = shape_coverage(place, edge_distances(place, rect), rect, radii, radii.x < 0.0, 0.0);
    return select(0.0, covered, place.in_front);
}

fn mask_coverage(id: u32, pixel: vec2f) -> f32 {
    let place = clip_place(id, pixel);
    let tile = vec4f(floats(clips, id * 5u + 4u).xy, 1.0 / vec2f(textureDimensions(mask)));
    let at = tile_point(place.point, tile, floats(clips, id * 5u + 3u));
    return select(0.0, textureSampleLevel(mask, bilinear, at, 0.0).a, place.in_front);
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

fn gradient(in: General, local: vec2f, pixel: vec2f) -> vec4f {
    let flags = in.ids.x;
    let point = local - in.first.xy;
    var found = vec2f(dot(point, in.first.zw), 1.0);
    if paint_of(flags) == RADIAL {
        found = cone_offset(point, in.first.zw, in.second.x, in.second.y);
    } else if paint_of(flags) == SWEEP {
        // Both zero is undefined for `atan2`.
        let angle = atan2(point.y, point.x + 1e-9);
        found.x = (select(angle, angle + TAU, angle < 0.0) - in.second.x) * in.second.y;
    }
    var offset = select(0.0, found.x, found.y > 0.0);
    offset = select(offset, fract(offset), has_option(flags, REPEAT));
    offset = select(offset, 1.0 - abs(fract(offset * 0.5) * 2.0 - 1.0), has_option(flags, REFLECT));
    let texel = vec2f(mix(in.third.x, in.third.z, offset), 0.5 + ramp_row(pixel));
    return sample_tile(texel, tile_of(in.second.zzzz, in.second.wwww), in.third) * found.y;
}

// Four samples spread over the pixel, each of which uses the mipmaps if there are any.
fn minified(texel: vec2f, across: vec2f, down: vec2f, tile: vec4f, limits: vec4f) -> vec4f {
    var sum = vec4f(0.0);
    var offset = vec2f(0.125, 0.375);
    for (var tap = 0; tap < 4; tap++) {
        let at = tile_point(texel + across * offset.x + down * offset.y, tile, limits);
        sum += textureSampleGrad(page, bilinear, at, across * tile.zw * 0.5, down * tile.zw * 0.5);
        offset = vec2f(-offset.y, offset.x);
    }
    return sum * 0.25;
}

fn srgb_from_linear(color: vec4f) -> vec4f {
    let straight = saturate(color.rgb / max(color.a, 1e-6));
    let curved = 1.055 * pow(straight, vec3f(1.0 / 2.4)) - 0.055;
    return vec4f(select(curved, straight * 12.92, straight <= vec3f(0.0031308)), 1.0) * saturate(color.a);
}

fn texture_color(in: General, place: Place, pixel: vec2f) -> vec4f {
    let flags = in.ids.x;
    let rows = vec4f(in.first.xy, in.second.xy);
    let row = select(0.0, ramp_row(pixel), has_option(flags, RAMP));
    let at = apply(rows, place.point) + vec2f(in.first.z, in.second.z + row);
    let tile = tile_of(in.first, in.second);
    var texel = sample_tile(at, tile, in.third);
    if WITH_THE_REST && has_option(flags, MINIFIED) {
        let across = apply(rows, vec2f(place.x_slope.x, place.y_slope.x));
        let down = apply(rows, vec2f(place.x_slope.y, place.y_slope.y));
        texel = minified(at, across, down, tile, in.third);
    }
    if WITH_THE_REST && has_option(flags, LINEAR_LIGHT) {
        texel = srgb_from_linear(texel);
    }
    return select(texel, texel.aaaa, has_option(flags, TINTED));
}

@fragment
fn general_fragment(in: General) -> @location(0) vec4f {
    let flags = in.ids.x;
    let pixel = in.position.xy - vec2f(in.row_x.w, in.row_y.w);
    let place = locate(in.row_x.xyz, in.row_y.xyz, in.row_w, pixel);
    let paint = paint_of(flags);
    let oval = (flags & OVAL) != 0u;
    let hard = hard_edges(flags);

    let distances = select(edge_distances(place, in.rect), vec4f(FAR_INSIDE), hard);
    var covered = vec3f(shape_coverage(place, distances, in.rect, in.radii, oval, 0.0));
    if WITH_BORDERS && (flags & BORDERED) != 0u {
        covered.y = shape_coverage(place, distances, in.rect, in.radii, oval, in.lengths.y);
        covered.z = shape_coverage(place, distances, in.rect, in.radii, oval, in.lengths.x);
    }

    var color = in.color;
    if WITH_TEXTURES && paint == TEXTURE {
        color *= texture_color(in, place, pixel);
    } else if WITH_GRADIENTS && paint >= LINEAR && paint <= SWEEP {
        color *= gradient(in, place.point, pixel);
    } else if WITH_SHADOWS && paint == SHADOW {
        let tone = vec4f(in.third.x * color.a, in.third.yzw);
        color = vec4f(0.0, 0.0, 0.0, shadow_alpha(place.point, pixel, in.first, in.radii, in.second, tone));
    }
    // A band that is painted has no fill of its own.
    var border = in.border;
    if paint != SOLID && (flags & BORDERED) != 0u {
        border = color;
        color = vec4f(0.0);
    }

    // Edges that coincide must not fade twice, so clips combine by the least coverage.
    var clip = 1.0;
    let on_surface = in.position.xy - in.lengths.zw;
    if WITH_CLIPS {
        for (var id = in.ids.y; id != NO_CLIP; id = words(clips, id * 5u).w) {
            clip = min(clip, clip_coverage(id, on_surface));
        }
    }
    if WITH_THE_REST && in.ids.z != NO_CLIP {
        clip = min(clip, mask_coverage(in.ids.z, on_surface));
    }

    // The triangles of a fenced quad are only a box around it, which neither makes its hard edges
    // nor ends its soft ones. Near the horizon that takes the true distances to the edges' lines.
    var drawn = place.in_front;
    if (flags & FENCED) != 0u {
        let across = vec4f(in.row_x.x, in.row_y.x, in.row_x.x, in.row_y.x) - in.rect * in.row_w.x;
        let down = vec4f(in.row_x.y, in.row_y.y, in.row_x.y, in.row_y.y) - in.rect * in.row_w.y;
        let inside = vec4f(place.point - in.rect.xy, in.rect.zw - place.point);
        let pixels = inside * dot(in.row_w, vec3f(pixel, 1.0)) * inverseSqrt(across * across + down * down);
        // Of two quads that abut, just one has the pixels on the line.
        drawn = drawn && all(pixels >= select(vec4f(-1.0), vec4f(0.0, 0.0, 1e-20, 1e-20), hard));
    }
    return select(vec4f(0.0), bordered(color, border, covered, clip), drawn);
}
