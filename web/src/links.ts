// The format of links. People keep them, so a link that opens today must open the same in every later version.
//
//   #code=SCRIPT
//   #exercise=SHEET&statement=TEXT

export type Link = { code: string } | { sheet: string; statement: string };

/** Mail and chat programs cut a link at a bracket or a full stop, so those are encoded too. */
function encode(text: string): string {
  const wellFormed = text.replace(/\p{Surrogate}/gu, "\ufffd");
  return encodeURIComponent(wellFormed).replace(
    /[!'()*.~]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text).replace(/\r\n?/g, "\n");
  } catch {
    throw new Error(
      "This link is damaged: it may have been cut short. Ask for it again. Your own work is untouched.",
    );
  }
}

export function writeLink(link: Link): string {
  if ("code" in link) return `#code=${encode(link.code)}`;
  return `#exercise=${encode(link.sheet)}&statement=${encode(link.statement)}`;
}

/** Nothing if there is no link. It throws for one that cannot be read. */
export function readLink(hash: string): Link | undefined {
  if (hash === "" || hash === "#") return undefined;
  // All the rest is the script, so one that was written by hand may have a bare & or +.
  if (hash.startsWith("#code=")) return { code: decode(hash.slice("#code=".length)) };
  if (!hash.startsWith("#exercise=")) {
    throw new Error("This link holds neither a script nor an exercise. Your own work is untouched.");
  }
  // The statement comes last and is never left out, so a link that has lost some of its checks is noticed.
  const parts = /^#exercise=(.*?)&statement=(.*)$/s.exec(hash);
  if (!parts)
    throw new Error("This exercise link has been cut short. Ask for it again. Your own work is untouched.");
  return { sheet: decode(parts[1] ?? ""), statement: decode(parts[2] ?? "") };
}

export function addressOf(link: Link): string {
  return location.href.replace(/#.*/s, "") + writeLink(link);
}
