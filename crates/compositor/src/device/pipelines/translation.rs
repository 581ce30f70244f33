//! Every pipeline's shaders, translated as wgpu does for DX12, Metal and OpenGL ES.
//!
//! glslang must accept the HLSL and the GLSL ES. There is no compiler for MSL outside macOS.

use std::borrow::Cow;
use std::process::Command;

use naga::back::pipeline_constants::process_overrides;
use naga::back::{glsl, hlsl, msl};
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use naga::{Module, ShaderStage};

use super::Program;

type Checked = Result<(), String>;

struct Shaders {
    module: Module,
    info: ModuleInfo,
    constants: naga::back::PipelineConstants,
    vertex: &'static str,
    fragment: &'static str,
}

impl Shaders {
    fn new(source: &str, (vertex, fragment): (&'static str, &'static str)) -> Self {
        let module = naga::front::wgsl::parse_str(source)
            .unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)));
        // With no capabilities, as on the least of devices.
        let info = Validator::new(ValidationFlags::all(), Capabilities::empty())
            .validate(&module)
            .unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)));
        Self { module, info, constants: Default::default(), vertex, fragment }
    }

    fn of(program: Program) -> Self {
        let constants = program.constants().into_iter().map(|(name, value)| (name.into(), value));
        let shaders = Self::new(program.source(), program.entry_points());
        Self { constants: constants.collect(), ..shaders }
    }

    /// Each stage with its entry point, and with the overrides applied.
    fn stages(&self) -> [(ShaderStage, String, Cow<'_, Module>, Cow<'_, ModuleInfo>); 2] {
        [(ShaderStage::Vertex, self.vertex), (ShaderStage::Fragment, self.fragment)].map(|entry| {
            let (module, info) =
                process_overrides(&self.module, &self.info, Some(entry), &self.constants).unwrap();
            (entry.0, entry.1.into(), module, info)
        })
    }

    fn check_hlsl(&self) -> Checked {
        for (stage, name, module, info) in self.stages() {
            let (mut text, options) = (String::new(), hlsl::Options::default());
            let pipeline = hlsl::PipelineOptions { entry_point: Some((stage, name)) };
            let fragment = hlsl::FragmentEntryPoint::new(&self.module, self.fragment);
            let written = hlsl::Writer::new(&mut text, &options, &pipeline)
                .write(&module, &info, fragment.as_ref().filter(|_| stage == ShaderStage::Vertex))
                .map_err(|error| error.to_string())?;
            // These setters take their struct by value. Their definitions begin with `void`.
            if let Some(call) = text.lines().find(|line| line.trim_start().starts_with("SetMat")) {
                return Err(format!("this write is lost; use the struct's constructor: {call}"));
            }
            let name = written.entry_point_names[0].clone().map_err(|error| error.to_string())?;
            glslang(&["-D", "-V", "-e", &name], &[(stage, text)])?;
        }
        Ok(())
    }

    fn check_msl(&self) -> Checked {
        for (stage, name, module, info) in self.stages() {
            // That of macOS 10.14, the first with invariant positions.
            let options = msl::Options { lang_version: (2, 1), ..Default::default() };
            let pipeline =
                msl::PipelineOptions { entry_point: Some((stage, name)), ..Default::default() };
            let (_, written) = msl::write_string(&module, &info, &options, &pipeline)
                .map_err(|error| error.to_string())?;
            written.entry_point_names[0].clone().map_err(|error| error.to_string())?;
        }
        Ok(())
    }

    fn check_glsl_es(&self) -> Checked {
        let mut texts = Vec::new();
        for (shader_stage, entry_point, module, info) in self.stages() {
            let options =
                glsl::Options { version: glsl::Version::new_gles(300), ..Default::default() };
            let pipeline = glsl::PipelineOptions { shader_stage, entry_point, multiview: None };
            let mut text = String::new();
            glsl::Writer::new(&mut text, &module, &info, &options, &pipeline, Default::default())
                .and_then(|mut writer| writer.write())
                .map_err(|error| error.to_string())?;
            if text.contains("invariant gl_FragCoord") {
                return Err("a fragment shader's position must not be invariant".into());
            }
            texts.push((shader_stage, text));
        }
        glslang(&["-l"], &texts)
    }
}

fn glslang(options: &[&str], texts: &[(ShaderStage, String)]) -> Checked {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new("glslangValidator");
    command.current_dir(&folder).args(options);
    for (stage, text) in texts {
        let file = if *stage == ShaderStage::Vertex { "shader.vert" } else { "shader.frag" };
        std::fs::write(folder.path().join(file), text).unwrap();
        command.arg(file);
    }
    let output = command.output().expect("glslangValidator is needed; scripts/test installs it");
    if output.status.success() {
        return Ok(());
    }
    Err(format!("{}in {}", String::from_utf8_lossy(&output.stdout), folder.keep().display()))
}

#[test]
fn every_program_translates_to_hlsl_msl_and_glsl_es() {
    let mut faults = Vec::new();
    for program in Program::all() {
        let shaders = Shaders::of(program);
        let results = [shaders.check_hlsl(), shaders.check_msl(), shaders.check_glsl_es()];
        for (language, result) in ["HLSL", "MSL", "GLSL ES"].into_iter().zip(results) {
            faults.extend(result.err().map(|fault| format!("{program:?} in {language}: {fault}")));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn no_entry_point_is_left_out_of_the_programs() {
    let mut programs = Program::all();
    let used: Vec<[_; 2]> = programs.iter().map(|program| program.entry_points().into()).collect();
    programs.dedup_by_key(|program| program.source());
    for entry in programs.into_iter().flat_map(|program| Shaders::of(program).module.entry_points) {
        assert!(used.as_flattened().contains(&entry.name.as_str()), "{}", entry.name);
    }
}

#[test]
fn what_is_known_to_go_wrong_is_refused() {
    let source = "
        struct Pose { matrix: mat3x2f }
        struct Corner { @builtin(position) @invariant position: vec4f }
        @vertex fn place() -> Corner {
            var pose: Pose;
            pose.matrix = mat3x2f(1.0, 0.0, 0.0, 1.0, 0.0, 0.0);
            return Corner(vec4f(pose.matrix * vec3f(1.0), 0.0, 1.0));
        }
        @fragment fn shade(in: Corner) -> @location(0) vec4f { return in.position; }";
    let shaders = Shaders::new(source, ("place", "shade"));
    assert!(shaders.check_hlsl().unwrap_err().contains("SetMat"));
    assert!(shaders.check_glsl_es().unwrap_err().contains("invariant"));
}
