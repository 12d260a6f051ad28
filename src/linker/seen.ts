/** The kinds of value that a site can note having met, apart from those that its plans cover. */
export const Seen = { Fields: 1, HostRecord: 2, Text: 4, Tuple: 8, Tag: 16 } as const;
