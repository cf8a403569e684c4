package org.onlydense.plugin.view;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.workflow.ViewScene;
import org.onlydense.workflow.output.Outputs;

/** One start of ParaView on the scene script. Users' text reaches it as JSON, never as code. */
public final class ParaViewProcess {
  private static final String SCRIPT = "onlydense_view.py";

  /** ParaView connects several times, and a server that resets in between may turn it away. */
  private static final String XVFB = "-screen 0 1280x1024x24 -noreset";

  private final ObjectNode request;
  private final Map<String, String> environment;

  /** Where each file that ParaView writes in the scratch folder belongs. */
  private final Map<String, Outputs.Document> outputs = new LinkedHashMap<>();

  /** Prepares the files to show, if there are any, with a folder for copies. */
  public interface Preparation {
    @Nullable ViewScene in(Path scratch) throws IOException;
  }

  public ParaViewProcess(ObjectNode request, Map<String, String> environment) {
    this.request = request;
    this.environment = environment;
  }

  /** Asks for a screenshot or a movie, and so for no window. */
  public void output(String kind, String suffix, Outputs.Document file) {
    if (suffix.equals(".mp4") && ParaView.onPath("ffmpeg", environment).isEmpty()) {
      throw new UsageException(
          file.file() + ": an .mp4 needs ffmpeg on the PATH; an .ogv does not");
    }
    request.put(kind, kind + suffix);
    outputs.put(kind + suffix, file);
  }

  public int run(Preparation files, Console console) throws IOException {
    Path home = Path.of(System.getProperty("onlydense.home", "")).toAbsolutePath();
    Path plugin = home.resolve("bridge-python").resolve("onlydense_paraview.py");
    if (!Files.isRegularFile(plugin)) {
      throw new IOException(plugin + ": the ParaView plugin is missing");
    }
    Path scratch = Files.createTempDirectory("onlydense-view");
    // Also on Ctrl-C, which is how a window that was started from a terminal often ends.
    var cleaner = new Thread(() -> FileUtils.deleteQuietly(scratch.toFile()));
    Runtime.getRuntime().addShutdownHook(cleaner);
    try {
      try (InputStream script = ParaViewProcess.class.getResourceAsStream(SCRIPT)) {
        Files.copy(Objects.requireNonNull(script), scratch.resolve(SCRIPT));
      }
      Files.writeString(scratch.resolve(ViewScene.SCRIPT), ViewScene.script());
      ViewScene scene = files.in(scratch.resolve("frames"));
      if (scene != null) {
        request.setAll(new ObjectMapper().<ObjectNode>valueToTree(scene));
      }
      request.put("plugin", plugin.toString());
      Files.writeString(scratch.resolve("request.json"), request.toString());
      var builder = new ProcessBuilder(command(scratch.resolve(SCRIPT))).inheritIO();
      builder.environment().put("ONLYDENSE_HOME", home.toString());
      builder.environment().put("ONLYDENSE_SCENE", scratch.toString());
      collect(await(builder.start()), scratch, console);
      return 0;
    } finally {
      FileUtils.deleteQuietly(scratch.toFile());
    }
  }

  private List<String> command(Path script) throws IOException {
    boolean window = outputs.isEmpty();
    String name = window ? "paraview" : "pvpython";
    Path program =
        ParaView.find(name, environment)
            .orElseThrow(
                () ->
                    new IOException(
                        "cannot find %s; install ParaView with Python, and put it on the PATH or set %s to its folder"
                            .formatted(name, ParaView.VARIABLE)));
    if (window) {
      if (isHeadless()) {
        throw new UsageException("there is no display for a window; use --screenshot or --movie");
      }
      return List.of(program.toString(), "--script=" + script);
    }
    List<String> command = new ArrayList<>();
    if (isHeadless()) {
      // Builds for EGL or OSMesa need no X server, so go on without one if there is none.
      ParaView.onPath("xvfb-run", environment)
          .ifPresent(xvfb -> command.addAll(List.of(xvfb.toString(), "-a", "-s", XVFB)));
    }
    command.addAll(List.of(program.toString(), "--force-offscreen-rendering", script.toString()));
    return command;
  }

  private boolean isHeadless() {
    return System.getProperty("os.name").startsWith("Linux")
        && Stream.of("DISPLAY", "WAYLAND_DISPLAY")
            .allMatch(variable -> environment.getOrDefault(variable, "").isEmpty());
  }

  private void collect(int code, Path scratch, Console console) throws IOException {
    Path refusal = scratch.resolve("refusal.txt");
    if (Files.exists(refusal)) {
      throw new UsageException(Files.readString(refusal));
    }
    Path failure = scratch.resolve("failure.txt");
    if (Files.exists(failure)) {
      throw new IOException("ParaView could not set up the scene: " + Files.readString(failure));
    }
    if (code != 0) {
      boolean noServer = isHeadless() && ParaView.onPath("xvfb-run", environment).isEmpty();
      String hint = noServer ? "; with no display it needs xvfb-run, EGL or OSMesa" : "";
      throw new IOException("ParaView ended with code " + code + hint);
    }
    for (Map.Entry<String, Outputs.Document> output : outputs.entrySet()) {
      Path made = scratch.resolve(output.getKey());
      if (output.getKey().endsWith(".mp4")) {
        encode(scratch, output.getKey());
      }
      if (!Files.exists(made) || Files.size(made) == 0) {
        throw new IOException(
            output.getValue().file() + ": this ParaView cannot write that format");
      }
      output.getValue().write(Files.readAllBytes(made));
      console.out().println(output.getValue().file());
    }
  }

  /**
   * Joins the pictures that the script left. Common players need an even size and these colours.
   */
  private void encode(Path scratch, String name) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                ParaView.onPath("ffmpeg", environment).orElseThrow().toAbsolutePath().toString()));
    command.addAll(
        List.of(
            "-nostdin -v error -framerate 24 -i movie.%04d.png -vf pad=ceil(iw/2)*2:ceil(ih/2)*2 -pix_fmt yuv420p"
                .split(" ", -1)));
    command.add(name);
    int code = await(new ProcessBuilder(command).directory(scratch.toFile()).inheritIO().start());
    if (code != 0) {
      throw new IOException("ffmpeg ended with code " + code);
    }
  }

  private static int await(Process process) throws IOException {
    try {
      return process.waitFor();
    } catch (InterruptedException e) {
      process.destroy();
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while ParaView ran");
    }
  }
}
