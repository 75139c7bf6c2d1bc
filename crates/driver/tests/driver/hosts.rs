//! A program reaches the world only as far as its host lets it.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use whittle_driver::{CapturedHost, Compilation, Engine, Host, Reply, Request, Stream};

use crate::{compile, messages};

const ENGINES: [Engine; 2] = [Engine::Native, Engine::Eval];

fn app(modules: &str, main: &str) -> Compilation {
    let imports: String = modules.split(' ').map(|name| format!("import pf.{name}\n")).collect();
    let text = format!("app [main!] {{ pf: platform \"cli\" }}\n{imports}main! = |_|{main}");
    let compilation = compile(&[("main.roc", &text)]);
    assert_eq!(messages(&compilation), "");
    compilation
}

fn run(app: &Compilation, engine: Engine, host: &mut dyn Host) -> i32 {
    app.program().unwrap().run(engine, host).unwrap()
}

/// A host with none but the required method.
#[derive(Default)]
struct Printer(String);

impl Host for Printer {
    fn write(&mut self, _: Stream, bytes: &[u8]) -> io::Result<()> {
        self.0 += str::from_utf8(bytes).unwrap();
        Ok(())
    }
}

#[test]
fn a_refusal_is_an_error_where_there_can_be_one_and_else_a_crash() {
    let app = app(
        "Cmd Dir Env Http Stdout Tcp Utc",
        r#"
    Stdout.line!(Inspect.to_str((Dir.list!("."), Env.var!("PATH"), Tcp.connect!("", 0))))?
    Stdout.line!(Inspect.to_str(Cmd.exec_output_bytes!(Cmd.new("true"))))?
    when Http.get_utf8!("") is
        Err(HttpErr(Other(reason))) -> Stdout.line!(Str.from_utf8_lossy(reason))?
        _ -> {}
    Stdout.line!(Inspect.to_str(Utc.now!({})))"#,
    );
    for engine in ENGINES {
        let mut host = Printer::default();
        assert_eq!(run(&app, engine, &mut host), 1);
        let crash = host.0.strip_prefix(
            "((Err (DirErr Unsupported)), (Err (VarNotFound \"PATH\")), (Err Unsupported))\n\
             (Err (FailedToGetExitCodeB Unsupported))\n\
             Http.send is not available here\n",
        );
        assert!(crash.expect(&host.0).contains("Utc.now is not available here"), "{}", host.0);
    }
}

#[test]
fn a_captured_host_gives_its_input_as_bytes_too() {
    let app = app("Stdin Stdout", " Stdout.write_bytes!(Stdin.bytes!({})?)");
    let mut host = CapturedHost::default();
    host.input = io::Cursor::new(b"typed".into());
    assert_eq!((run(&app, Engine::Native, &mut host), &*host.output), (0, &b"typed"[..]));
}

/// A host in which every file's lines are its name.
#[derive(Default)]
struct Echoes {
    printer: Printer,
    /// Each open file holds a copy.
    token: Arc<()>,
}

impl Host for Echoes {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        self.printer.write(stream, bytes)
    }

    fn perform(&mut self, request: Request<'_>) -> io::Result<Reply> {
        match request.name() {
            "File.open_reader" => {
                let name = request.arguments().bytes()?.to_vec();
                request.attach((name, self.token.clone())).map(|()| Reply::default())
            }
            "File.read_line" => {
                Ok(Reply::default().bytes(&request.resource::<(Vec<u8>, Arc<()>)>()?.0))
            }
            _ => Err(request.refusal()),
        }
    }
}

#[test]
fn what_a_host_opens_is_dropped_even_after_a_crash() {
    let app = app(
        "File Stdout",
        r#"
    (first, second) = (File.open_reader!("a")?, File.open_reader!("b")?)
    line = List.concat(File.read_line!(second)?, File.read_line!(first)?)
    Stdout.write_bytes!(line)?
    divisor = List.len(line) - 2
    Stdout.write_bytes!(List.take_first(File.read_line!(first)?, 1 // divisor))?
    Stdout.write_bytes!(File.read_line!(second)?)"#,
    );
    for engine in ENGINES {
        let mut host = Echoes::default();
        assert_eq!(run(&app, engine, &mut host), 1);
        assert!(host.printer.0.starts_with("ba"), "{}", host.printer.0);
        assert_eq!(Arc::strong_count(&host.token), 1);
    }
}

/// A host that panics when it is written to, and whose files panic when they close.
struct Panicky;

impl Host for Panicky {
    fn write(&mut self, _: Stream, _: &[u8]) -> io::Result<()> {
        panic!("as planned")
    }

    fn perform(&mut self, request: Request<'_>) -> io::Result<Reply> {
        struct Trap;
        impl Drop for Trap {
            fn drop(&mut self) {
                panic!("as planned")
            }
        }
        request.attach(Trap).map(|()| Reply::default())
    }
}

#[test]
fn a_panic_in_a_host_unwinds_to_the_embedder() {
    let programs = [
        app("Stdout", " Stdout.line!(\"an effect\")"),
        app("File", " File.open_reader!(\"a\") |> Result.map_ok(|_| {})"),
        compile(&[("main.roc", "main = \"a report\"")]),
    ];
    for (program, engine) in programs.iter().flat_map(|it| ENGINES.map(|engine| (it, engine))) {
        let panic = catch_unwind(AssertUnwindSafe(|| run(program, engine, &mut Panicky)));
        assert_eq!(panic.unwrap_err().downcast_ref(), Some(&"as planned"));
    }
}

#[test]
fn a_value_that_any_host_cannot_write_is_a_failure() {
    struct Full(Printer);
    impl Host for Full {
        fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
            match stream {
                Stream::Output => Err(io::Error::other("it is full")),
                Stream::Error => self.0.write(stream, bytes),
            }
        }
    }
    let program = compile(&[("main.roc", "main = Str.repeat(\"a\", 65000)")]);
    for engine in ENGINES {
        let mut host = Full(Printer::default());
        assert_eq!(run(&program, engine, &mut host), 1);
        assert_eq!(host.0.0, "cannot write to standard output: it is full\n");
    }
}
