package org.onlydense.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.onlydense.plugin.cli.Console;

/** Runs a command line in this JVM. */
public record Cli(int code, String out, String err) {
  public static final Path EXAMPLE =
      Path.of("../examples/impact/run.pvd").toAbsolutePath().normalize();

  /** Splits {@code line} at spaces; EXAMPLE stands for the example run. */
  public static Cli run(Path directory, String line) {
    return run(directory, line, new ByteArrayOutputStream());
  }

  public static Cli run(Path directory, String line, ByteArrayOutputStream err) {
    var out = new ByteArrayOutputStream();
    var console =
        new Console(
            new PrintStream(out, true, StandardCharsets.UTF_8),
            new PrintStream(err, true, StandardCharsets.UTF_8),
            false);
    List<String> words =
        Stream.of(line.split(" "))
            .map(word -> word.equals("EXAMPLE") ? EXAMPLE.toString() : word)
            .toList();
    int code = Main.dispatcher().run(words, directory, console);
    return new Cli(
        code, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
  }

  public static Cli succeed(Path directory, String line) {
    Cli result = run(directory, line);
    assertThat(result.code).as(result.err).isZero();
    return result;
  }

  public JsonNode json() throws IOException {
    return new ObjectMapper().readTree(out);
  }
}
