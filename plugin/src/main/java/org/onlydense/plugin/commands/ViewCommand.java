package org.onlydense.plugin.commands;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.cli.Options;
import org.onlydense.io.InputException;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.view.ParaViewProcess;

/** {@code onlydense view}: ParaView with the plugin loaded and a model on show. */
public final class ViewCommand implements Command {
  private static final Pattern SIZE = Pattern.compile("([1-9]\\d{1,3})x([1-9]\\d{1,3})");
  private static final List<String> SCENE =
      List.of("time", "until", "run", "param", "mode", "fraction", "color");

  @Override
  public Help help() {
    return new Help(
        "view",
        "MODEL|DIR",
        "Open a model, or a saved ParaView state, in ParaView",
        "view out --until 1e-5 --movie impact.ogv");
  }

  @Override
  public boolean alwaysRuns() {
    return true;
  }

  @Override
  public Options options() {
    return new Options()
        .addOption(Arguments.option("screenshot", "FILE", "write a .png or .jpg; no window"))
        .addOption(Arguments.option("movie", "FILE", "write an .ogv or .avi; no window"))
        .addOption(OutputOptions.overwrite())
        .addOption(Arguments.option("size", "WxH", "of the picture or movie (default 1280x720)"))
        .addOption(Arguments.option("time", "T", "the time to show (default: the run's end)"))
        .addOption(
            Arguments.option("until", "T", "the forecast's end (default: a quarter further)"))
        .addOption(Arguments.option("run", "N", "which run of a study, counted from 1"))
        .addOption(
            Arguments.option("param", "NAME=VALUE", "a parameter of a study; repeat for several"))
        .addOption(Arguments.option("mode", "K", "show this mode swinging, not the run"))
        .addOption(Arguments.option("fraction", "F", "the share of particles to show, up to 1"))
        .addOption(
            Arguments.option(
                "color",
                "ARRAY",
                "what to colour by, such as uncertainty or fragment (default: speed)"));
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    Path given = arguments.path(arguments.operands("MODEL").get(0));
    ObjectNode request = JsonNodeFactory.instance.objectNode();
    if (hasSuffix(given, ".pvsm")) {
      requireFile(given);
      if (SCENE.stream().anyMatch(arguments::has)) {
        throw new UsageException("a saved state takes only --screenshot, --movie and --size");
      }
      request.put("state", given.toAbsolutePath().toString());
    } else {
      Path file = Files.isDirectory(given) ? given.resolve("model.odm") : given;
      scene(arguments, request.put("model", file.toAbsolutePath().toString()));
      requireFile(file);
    }
    size(arguments, request);
    var launch = new ParaViewProcess(request, System.getenv());
    output(arguments, launch, "screenshot", ".png", ".jpg");
    output(arguments, launch, "movie", ".ogv", ".avi");
    return launch.run(console);
  }

  private static void requireFile(Path file) {
    if (!Files.isRegularFile(file)) {
      throw new InputException(file, "no such file");
    }
  }

  private static void scene(Arguments arguments, ObjectNode request) {
    double fraction = arguments.number("fraction").orElse(1.0);
    if (fraction <= 0 || fraction > 1) {
      throw new UsageException("--fraction takes a number above 0 and up to 1");
    }
    arguments.refuseBoth("run", "param");
    request
        .put("fraction", fraction)
        .put("time", arguments.number("time").orElse(null))
        .put("until", arguments.number("until").orElse(0.0))
        .put("run", arguments.integer("run", 1).orElse(0))
        .put("parameters", String.join(", ", arguments.all("param")))
        .put("mode", arguments.integer("mode", 1).orElse(0))
        .put("color", arguments.text("color").orElse(null));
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
