package org.onlydense.plugin.cli;

import java.math.BigDecimal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.onlydense.workflow.text.NumberText;

/** A parsed command line with typed access. Every bad value is a {@link UsageException}. */
public final class Arguments {
  private static final int MOST_IN_RANGE = 100_000;

  private final CommandLine line;
  private final Path directory;
  private final Map<String, String> defaults;
  private final String defaultsFile;

  /** Relative paths will be resolved against {@code directory}. */
  public Arguments(CommandLine line, Path directory) {
    this(line, directory, Map.of(), "");
  }

  private Arguments(
      CommandLine line, Path directory, Map<String, String> defaults, String defaultsFile) {
    this.line = line;
    this.directory = directory;
    this.defaults = defaults;
    this.defaultsFile = defaultsFile;
  }

  /** Returns these arguments with values, read from a file, for options that they do not give. */
  public Arguments withDefaults(Map<String, String> values, Path file) {
    return new Arguments(line, directory, Map.copyOf(values), file.toString());
  }

  /** Names an option in a message, as the user wrote it. */
  public String label(String name) {
    return !line.hasOption(name) && defaults.containsKey(name)
        ? defaultsFile + ": " + name
        : "--" + name;
  }

  /** Declares {@code --name VALUE}. */
  public static Option option(String name, String value, String description) {
    return Option.builder().longOpt(name).hasArg().argName(value).desc(description).get();
  }

  /** Declares {@code --name}. */
  public static Option flag(String name, String description) {
    return Option.builder().longOpt(name).desc(description).get();
  }

  public static List<String> names(Options options) {
    return options.getOptions().stream().map(Option::getLongOpt).toList();
  }

  public List<String> operands() {
    return line.getArgList();
  }

  /** Returns the operands, which must be exactly as many as their {@code names}. */
  public List<String> operands(String... names) {
    List<String> found = operands();
    if (found.size() < names.length) {
      throw new UsageException("missing " + names[found.size()]);
    }
    if (found.size() > names.length) {
      throw new UsageException(
          "unexpected argument '" + found.get(names.length) + "' (put a glob in quotes)");
    }
    return found;
  }

  public boolean has(String name) {
    return line.hasOption(name) || defaults.containsKey(name);
  }

  /** Refuses a command line that has both options. */
  public void refuseBoth(String one, String other) {
    if (has(one) && has(other)) {
      throw new UsageException("give --" + one + " or --" + other + ", not both");
    }
  }

  /** Refuses the first of these options that is given; {@code why} follows its name. */
  public void refuse(List<String> names, String why) {
    for (String name : names) {
      if (has(name)) {
        throw new UsageException("--" + name + " " + why);
      }
    }
  }

  /** Returns every value of an option that may be repeated. */
  public List<String> all(String name) {
    return line.hasOption(name)
        ? List.of(line.getOptionValues(name))
        : Stream.ofNullable(defaults.get(name)).toList();
  }

  public Optional<String> text(String name) {
    List<String> values = all(name);
    if (values.size() > 1) {
      throw new UsageException("--" + name + " is given more than once");
    }
    return values.stream().findFirst();
  }

  /** Returns the items of a comma-separated option, or none. */
  public List<String> list(String name) {
    return text(name).stream()
        .flatMap(value -> Arrays.stream(value.split(",", -1)))
        .map(String::strip)
        .toList();
  }

  public Path path(String text) {
    try {
      return directory.resolve(text);
    } catch (InvalidPathException e) {
      throw new UsageException("'" + text + "' is not a usable path: " + e.getReason());
    }
  }

  public Path requiredPath(String name) {
    return path(text(name).orElseThrow(() -> new UsageException("missing --" + name)));
  }

  public Optional<Double> number(String name) {
    return text(name).map(value -> number(name, value));
  }

  /** Parses one finite decimal number that belongs to the option {@code name}. */
  public double number(String name, String text) {
    if (!NumberText.isNumber(text) || Double.isInfinite(Double.parseDouble(text))) {
      throw new UsageException(label(name) + " takes a number, not '" + text + "'");
    }
    return Double.parseDouble(text);
  }

  public double[] numbers(String name) {
    return list(name).stream().mapToDouble(value -> number(name, value)).toArray();
  }

  /**
   * Returns the numbers of a list whose items may be ranges: A:B:STEP is A, A + STEP, and so on up
   * to B.
   */
  public double[] ranges(String name) {
    return list(name).stream().flatMapToDouble(item -> range(name, item)).toArray();
  }

  private DoubleStream range(String name, String item) {
    double[] parts =
        Stream.of(item.split(":", -1)).mapToDouble(part -> number(name, part.strip())).toArray();
    if (parts.length == 1) {
      return DoubleStream.of(parts);
    }
    if (parts.length != 3
        || parts[1] < parts[0]
        || parts[2] <= 0
        || (parts[1] - parts[0]) / parts[2] > MOST_IN_RANGE) {
      throw new UsageException(
          "%s takes a range as A:B:STEP, rising from A to B in at most %d positive steps, not '%s'"
              .formatted(label(name), MOST_IN_RANGE, item));
    }
    // In decimals, so that the third step of 0.1 is the 0.3 that a user would type.
    return IntStream.rangeClosed(0, (int) ((parts[1] - parts[0]) / parts[2] + 1e-6))
        .mapToObj(
            k ->
                BigDecimal.valueOf(parts[2])
                    .multiply(BigDecimal.valueOf(k))
                    .add(BigDecimal.valueOf(parts[0])))
        .mapToDouble(value -> Math.min(parts[1], value.doubleValue()));
  }

  public Optional<Integer> integer(String name, int least) {
    return text(name)
        .map(
            value -> {
              long parsed =
                  value.matches("[+-]?\\d{1,10}") ? Long.parseLong(value) : Long.MAX_VALUE;
              if (parsed < least || parsed > Integer.MAX_VALUE) {
                throw new UsageException(
                    "%s takes a whole number from %d up, not '%s'"
                        .formatted(label(name), least, value));
              }
              return (int) parsed;
            });
  }

  /** Returns the constant that the option names in lower case, with hyphens for underscores. */
  public <E extends Enum<E>> E choice(String name, E fallback) {
    String value = text(name).orElse(word(fallback));
    E[] known = fallback.getDeclaringClass().getEnumConstants();
    for (E constant : known) {
      if (word(constant).equals(value)) {
        return constant;
      }
    }
    List<String> words = Arrays.stream(known).map(Arguments::word).toList();
    throw new UsageException(
        "%s takes one of %s, not '%s'%s"
            .formatted(label(name), String.join(", ", words), value, Spelling.hint(value, words)));
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
