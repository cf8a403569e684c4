package org.onlydense.plugin.commands;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.WriteOptions;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.workflow.output.Outputs;

/** The options of every command that writes a series. */
final class OutputOptions {
  private OutputOptions() {}

  static Option overwrite() {
    return Arguments.flag("overwrite", "replace files that cannot be made again; never an input");
  }

  /** Returns the folder of an optional {@code --out}. */
  static @Nullable Path folder(Arguments arguments) {
    Path out = arguments.text("out").map(arguments::path).orElse(null);
    if (out != null && Files.exists(out) && !Files.isDirectory(out)) {
      throw new UsageException("--out must name a folder, and " + out + " is a file");
    }
    return out;
  }

  /** Claims files in that folder, before the work; without it there are none. */
  static List<Outputs.Document> documents(Arguments arguments, List<String> names)
      throws IOException {
    Path out = folder(arguments);
    Outputs outputs = outputs(arguments);
    List<Outputs.Document> files = new ArrayList<>();
    for (int i = 0; out != null && i < names.size(); i++) {
      files.add(outputs.document(out.resolve(names.get(i))));
    }
    return files;
  }

  /**
   * Returns the way to a command's files. Its inputs are its operands and the options that name
   * files.
   */
  static Outputs outputs(Arguments arguments) {
    Stream<String> named =
        Stream.of("config", "at", "from", "tests", "reference")
            .flatMap(name -> arguments.all(name).stream());
    return new Outputs(
        Stream.concat(arguments.operands().stream(), named)
            .map(input -> arguments.path(input).toString())
            .toList(),
        arguments.has("overwrite"));
  }

  /** Adds the options of a series. */
  static Options addTo(Options options) {
    return options
        .addOption(overwrite())
        .addOption(Arguments.option("format", "NAME", "vtp (default), vtu, vtk or vtkhdf"))
        .addOption(Arguments.option("compress", "NAME", "none (default), zlib, lz4 or lzma"));
  }

  static WriteOptions parse(Arguments arguments) {
    try {
      return new WriteOptions(
          arguments.choice("format", WriteOptions.Format.VTP),
          arguments.choice("compress", WriteOptions.Compression.NONE));
    } catch (IllegalArgumentException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
  }
}
