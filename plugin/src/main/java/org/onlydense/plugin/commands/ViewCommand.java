package org.onlydense.plugin.commands;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.cli.Options;
import org.onlydense.io.InputException;
import org.onlydense.io.ReadOptions;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.view.ParaViewProcess;
import org.onlydense.rom.Model;
import org.onlydense.workflow.ViewScene;
import org.onlydense.workflow.text.NumberText;

/** {@code onlydense view}: ParaView with a model, a solver's run or a state on show. */
public final class ViewCommand implements Command {
  private static final Pattern SIZE = Pattern.compile("([1-9]\\d{1,3})x([1-9]\\d{1,3})");
  private static final List<String> OF_MODELS = List.of("until", "run", "param", "mode");
  private static final List<String> LOOK =
      List.of("time", "fraction", "color", "range", "cut", "camera", "zoom");

  @Override
  public Help help() {
    return new Help(
        "view",
        "MODEL|DIR|INPUT|STATE",
        "Open a model, a solver's run or a saved state in ParaView",
        "view out --until 1e-5 --movie impact.mp4");
  }

  @Override
  public boolean alwaysRuns() {
    return true;
  }

  @Override
  public Options options() {
    return InputOptions.addTo(
        new Options()
            .addOption(Arguments.option("screenshot", "FILE", "write a .png or .jpg; no window"))
            .addOption(
                Arguments.option(
                    "movie", "FILE", "write an .ogv, an .avi or, with ffmpeg, an .mp4; no window"))
            .addOption(OutputOptions.overwrite())
            .addOption(
                Arguments.option("size", "WxH", "of the picture or movie (default 1280x720)"))
            .addOption(Arguments.option("time", "T", "the time to show (default: the run's end)"))
            .addOption(
                Arguments.option("until", "T", "the forecast's end (default: a quarter further)"))
            .addOption(Arguments.option("run", "N", "which run of a study, counted from 1"))
            .addOption(
                Arguments.option(
                    "param", "NAME=VALUE", "a parameter of a study; repeat for several"))
            .addOption(Arguments.option("mode", "K", "show this mode swinging, not the run"))
            .addOption(Arguments.option("fraction", "F", "the share of particles to show, up to 1"))
            .addOption(
                Arguments.option(
                    "color",
                    "ARRAY",
                    "what to colour by, such as uncertainty or fragment (default: speed)"))
            .addOption(
                Arguments.option("range", "LOW:HIGH", "the values at the ends of the colours"))
            .addOption(
                Arguments.option(
                    "cut", "z=VALUE", "hide the camera's side of this plane; or X,Y,Z,NX,NY,NZ"))
            .addOption(
                Arguments.option(
                    "camera", "SIDE", "look from x, -x, y, -y, z, -z or a direction X,Y,Z"))
            .addOption(Arguments.option("zoom", "F", "enlarge the picture so many times")));
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    Path given = arguments.path(arguments.operands("MODEL or INPUT").get(0));
    Path model = Model.isNamed(given.toString()) ? given : given.resolve("model.odm");
    ObjectNode request = look(arguments);
    size(arguments, request);
    var launch = new ParaViewProcess(request, System.getenv());
    output(arguments, launch, "screenshot", ".png", ".jpg");
    output(arguments, launch, "movie", ".mp4", ".ogv", ".avi");
    boolean state = hasSuffix(given, ".pvsm") || hasSuffix(given, ".py");
    if (!state && !model.equals(given) && !Files.exists(model)) {
      arguments.refuse(OF_MODELS, "needs a model, and " + given + " has no model.odm");
      Double time =
          arguments.has("screenshot") && !arguments.has("movie")
              ? arguments.number("time").orElse(Double.NaN)
              : null;
      ReadOptions reading = InputOptions.parse(arguments);
      String color = arguments.text("color").orElse(null);
      return launch.run(
          scratch -> ViewScene.ofRun(given.toString(), reading, color, time, scratch, console),
          console);
    }
    arguments.refuse(Arguments.names(InputOptions.addTo(new Options())), "is for a solver's files");
    if (hasSuffix(given, ".pvsm")
        && Stream.concat(OF_MODELS.stream(), LOOK.stream()).anyMatch(arguments::has)) {
      throw new UsageException("a saved state takes only --screenshot, --movie and --size");
    }
    if (state) {
      arguments.refuse(OF_MODELS, "needs a model, not a state");
    } else {
      design(arguments, request);
    }
    Path file = state ? given : model;
    if (!Files.isRegularFile(file)) {
      throw new InputException(file, "no such file");
    }
    request.put(state ? "state" : "model", file.toAbsolutePath().toString());
    return launch.run(scratch -> null, console);
  }

  private static ObjectNode look(Arguments arguments) {
    ObjectNode request = JsonNodeFactory.instance.objectNode();
    double fraction = arguments.number("fraction").orElse(1.0);
    if (fraction <= 0 || fraction > 1) {
      throw new UsageException("--fraction takes a number above 0 and up to 1");
    }
    double zoom = arguments.number("zoom").orElse(1.0);
    if (zoom <= 0) {
      throw new UsageException("--zoom must be positive");
    }
    request.put("fraction", fraction).put("zoom", zoom);
    arguments.number("time").ifPresent(time -> request.put("time", time));
    arguments.text("color").ifPresent(color -> request.put("color", color));
    arguments
        .text("range")
        .ifPresent(
            text -> {
              double[] ends =
                  Stream.of(text.split(":", -1))
                      .mapToDouble(end -> arguments.number("range", end))
                      .toArray();
              if (ends.length != 2 || ends[0] >= ends[1]) {
                throw new UsageException(
                    "--range takes LOW:HIGH, such as 0:5e9, not '" + text + "'");
              }
              NumberText.put(request, "range", ends);
            });
    arguments
        .text("cut")
        .map(text -> MeasureArguments.plane(arguments, "cut", text))
        .ifPresent(
            plane -> {
              NumberText.put(request, "cut", plane.point());
              NumberText.put(request, "normal", plane.normal());
            });
    arguments
        .text("camera")
        .ifPresent(text -> NumberText.put(request, "camera", side(arguments, text)));
    return request;
  }

  private static double[] side(Arguments arguments, String text) {
    double[] side = text.contains(",") ? arguments.numbers("camera") : new double[3];
    if (text.matches("[-+]?[xyz]")) {
      side[text.charAt(text.length() - 1) - 'x'] = text.startsWith("-") ? -1 : 1;
    }
    if (side.length != 3 || Arrays.stream(side).allMatch(part -> part == 0)) {
      throw new UsageException(
          "--camera takes an axis such as -y, or a direction X,Y,Z; not '" + text + "'");
    }
    return side;
  }

  private static void design(Arguments arguments, ObjectNode request) {
    arguments.refuseBoth("run", "param");
    request
        .put("until", arguments.number("until").orElse(0.0))
        .put("run", arguments.integer("run", 1).orElse(0))
        .put("parameters", String.join(", ", arguments.all("param")))
        .put("mode", arguments.integer("mode", 1).orElse(0));
  }

  private static void size(Arguments arguments, ObjectNode request) {
    String text = arguments.text("size").orElse("1280x720");
    Matcher size = SIZE.matcher(text);
    if (!size.matches()) {
      throw new UsageException("--size takes pixels such as 1280x720, not '" + text + "'");
    }
    request
        .putArray("size")
        .add(Integer.parseInt(size.group(1)))
        .add(Integer.parseInt(size.group(2)));
  }

  private static void output(
      Arguments arguments, ParaViewProcess launch, String name, String... suffixes)
      throws IOException {
    if (!arguments.has(name)) {
      return;
    }
    Path file = arguments.requiredPath(name);
    for (String suffix : suffixes) {
      if (hasSuffix(file, suffix)) {
        launch.output(name, suffix, OutputOptions.outputs(arguments).document(file));
        return;
      }
    }
    throw new UsageException(
        "--%s takes a file ending in %s, not '%s'"
            .formatted(name, String.join(" or ", suffixes), file));
  }

  private static boolean hasSuffix(Path file, String suffix) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(suffix);
  }
}
