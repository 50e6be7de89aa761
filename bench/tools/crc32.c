// The usual bytewise CRC-32 of standard input, to compare samples/tools/crc32.ced with.
#include <stdint.h>
#include <stdio.h>

int main(void) {
  uint32_t table[256];
  for (uint32_t byte = 0; byte < 256; byte++) {
    table[byte] = byte;
    for (int bit = 0; bit < 8; bit++)
      table[byte] = table[byte] >> 1 ^ (table[byte] & 1) * 0xEDB88320;
  }
  static unsigned char piece[1 << 16];
  uint32_t crc = UINT32_MAX;
  for (size_t size = 0; (size = fread(piece, 1, sizeof piece, stdin)) > 0;) {
    for (size_t i = 0; i < size; i++) crc = crc >> 8 ^ table[(crc ^ piece[i]) & 0xFF];
  }
  return printf("%08x\n", ~crc) < 0;
}
