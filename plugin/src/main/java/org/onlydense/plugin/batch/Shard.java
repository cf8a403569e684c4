package org.onlydense.plugin.batch;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.onlydense.plugin.cli.UsageException;

/** Every {@code count}-th job. Shard 0 is shard {@code count}, so arrays may count from 0 or 1. */
public record Shard(int index, int count) {
  public static final Shard ALL = new Shard(1, 1);

  public static Shard parse(String text) {
    Matcher parts = Pattern.compile("(\\d{1,9})/([1-9]\\d{0,8})").matcher(text);
    if (!parts.matches() || Integer.parseInt(parts.group(1)) > Integer.parseInt(parts.group(2))) {
      throw new UsageException(
          "--shard takes I/N with I from 1 to N, such as 2/8, not '" + text + "'");
    }
    return new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
  }

  public boolean has(BatchJob job) {
    return job.number() % count == index % count;
  }
}
