package org.onlydense.plugin.bridge;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.InputException;
import org.onlydense.io.SeriesWriter;
import org.onlydense.io.WriteOptions;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.rom.data.DataException;

/** Answers requests until its input ends, so it cannot outlive the program that started it. */
public final class Bridge implements AutoCloseable {
  private final PrintStream out;
  private final Jobs jobs;
  private @Nullable Session session;
  private @Nullable SeriesWriter stored;

  private Bridge(PrintStream out, Jobs jobs) {
    this.out = out;
    this.jobs = jobs;
  }

  /** A refused request gets a reply with {@code error}. */
  public static void serve(InputStream in, PrintStream out, Jobs jobs) throws IOException {
    var memory = new SharedMemory();
    try (var bridge = new Bridge(out, jobs)) {
      for (Optional<Message> next = Message.read(in); next.isPresent(); next = Message.read(in)) {
        Message request = next.get();
        // Python removes the file's name after this reply, even if it is a refusal.
        var slot = memory.open(request.get("memory"));
        Message reply;
        try {
          reply = bridge.answer(request);
        } catch (UsageException
            | InputException
            | DataException
            | InvalidPathException
            | IOException e) {
          reply = new Message().put("error", e.getMessage());
        } catch (UncheckedIOException e) {
          reply = new Message().put("error", String.valueOf(e.getCause()));
        }
        reply.write(out, slot);
      }
    }
  }

  private Message answer(Message request) throws IOException {
    return switch (request.get("ask").asText()) {
      case "command" -> jobs.command(request, out);
      case "fragments" -> jobs.fragments(request, out);
      case "store" -> store(request);
      default -> session(request).answer(request);
    };
  }

  /** The first request about a model names it. */
  private Session session(Message request) {
    if (session == null) {
      session = new Session(Path.of(request.get("file").asText()));
    }
    return session;
  }

  /** Adds a frame from memory to a series, for a job to read. A request with none ends it. */
  private Message store(Message request) throws IOException {
    if (stored == null) {
      stored =
          SeriesWriter.create(
              Path.of(request.get("folder").asText()), WriteOptions.defaults(), List.of());
    }
    List<DataArray> arrays = request.arrays();
    if (arrays.isEmpty()) {
      return new Message().put("index", stored.commit().toString());
    }
    stored.add(
        request.get("time").asDouble(),
        Frame.of(arrays.get(0), arrays.subList(1, arrays.size()), List.of()));
    return new Message();
  }

  @Override
  public void close() throws IOException {
    if (stored != null) {
      stored.close();
    }
  }
}
