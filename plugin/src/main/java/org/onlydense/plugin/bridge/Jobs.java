package org.onlydense.plugin.bridge;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.commons.cli.Options;
import org.onlydense.io.DataArray;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.Dispatcher;
import org.onlydense.workflow.FragmentNumbers;
import org.onlydense.workflow.MeasureRequest;
import org.onlydense.workflow.Workflow;

/**
 * Runs the jobs that Python and ParaView ask for. A request has the words of a command line, so
 * there is one parser of options, one set of messages and one form of each answer.
 */
public final class Jobs {
  private final Supplier<Dispatcher> dispatcher;
  private final Options measureOptions;
  private final Function<Arguments, MeasureRequest> measuring;

  /** Takes the commands, and the options and the parser of a request for fragments. */
  public Jobs(
      Supplier<Dispatcher> dispatcher,
      Options measureOptions,
      Function<Arguments, MeasureRequest> measuring) {
    this.dispatcher = dispatcher;
    this.measureOptions = measureOptions;
    this.measuring = measuring;
  }

  /** Runs any command, with {@code --json} if it has that option. */
  Message command(Message request, PrintStream events) {
    Dispatcher all = dispatcher.get();
    List<String> words = words(request);
    boolean json =
        !words.contains("--csv")
            && all.commands().stream()
                .anyMatch(
                    each ->
                        each.help().name().equals(words.get(0))
                            && each.options().hasLongOption("json"));
    if (json && !words.contains("--json")) {
      words.add(1, "--json");
    }
    return run(all, words, request, events, new Message().put("json", json));
  }

  /** Answers with the points of a frame and their fragments, which no command prints. */
  Message fragments(Message request, PrintStream events) {
    var reply = new Message();
    var command =
        new Command() {
          @Override
          public Help help() {
            return new Help("measure", "INPUT", "", "");
          }

          @Override
          public Options options() {
            return measureOptions;
          }

          @Override
          public int run(Arguments arguments, Console console) {
            FragmentNumbers found =
                Workflow.fragments(
                    measuring.apply(arguments), request.get("frame").asInt(), console);
            reply
                .add(DataArray.of(Message.POINTS, 3, found.points()))
                .add(DataArray.of("fragment", 1, found.numbers()));
            return 0;
          }
        };
    return run(new Dispatcher(List.of(command)), words(request), request, events, reply);
  }

  private static List<String> words(Message request) {
    return request
        .get("words")
        .valueStream()
        .map(JsonNode::asText)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private static Message run(
      Dispatcher commands, List<String> words, Message request, PrintStream pipe, Message reply) {
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    try (var events = new Events(pipe)) {
      var console =
          new Console(
              new PrintStream(out, true, StandardCharsets.UTF_8),
              new PrintStream(err, true, StandardCharsets.UTF_8),
              events);
      reply.put("code", commands.run(words, Path.of(request.get("directory").asText()), console));
    }
    return reply
        .put("output", out.toString(StandardCharsets.UTF_8))
        .put("said", err.toString(StandardCharsets.UTF_8));
  }
}
