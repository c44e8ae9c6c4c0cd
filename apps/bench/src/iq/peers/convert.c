// cu8 to cf32 at iq's default scale: convert <in> <out>
#include <fcntl.h>
#include <unistd.h>

static unsigned char bytes[65536];
static float floats[65536];

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  int in = open(argv[1], O_RDONLY), out = open(argv[2], O_WRONLY | O_CREAT | O_TRUNC, 0666);
  ssize_t count;
  while ((count = read(in, bytes, sizeof bytes)) > 0) {
    for (ssize_t i = 0; i < count; i++) floats[i] = (bytes[i] - 127.4f) / 128;
    if (write(out, floats, count * 4) != count * 4) return 1;
  }
  return count < 0;
}
