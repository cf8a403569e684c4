package org.onlydense.rom.network;

import java.util.stream.IntStream;

/** Deals groups of targets, such as frames or runs, into as few pages as fit on a device. */
public record Paging(int groups, int pages) {
  public static Paging of(int groups, long bytes, Device device) {
    return new Paging(groups, (int) Math.min(groups, 1 + bytes / device.pageBytes()));
  }

  /** Returns a page's groups, which are spread evenly over all of them. */
  public int[] page(int number) {
    return IntStream.iterate(number % pages, g -> g < groups, g -> g + pages).toArray();
  }

  /** Returns the steps after which each group of a page has been drawn about so many times. */
  public int steps(int visits) {
    return pages == 1 ? Integer.MAX_VALUE : visits * groups / pages;
  }
}
