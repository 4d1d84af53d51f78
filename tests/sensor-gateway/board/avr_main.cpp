// Runs the sketch's logic on an ATmega328P in simavr, where an int has 16 bits as on the real
// board. Prints a signed message, and the microseconds that it took to make at 16 MHz.
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <stdlib.h>

#include "supervisor.h"

namespace {

void Print(const char* text) {
  for (; *text != '\0'; ++text) {
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = *text;
  }
}

}  // namespace

int main() {
  UCSR0B = _BV(TXEN0);
  firmware::Messenger messenger("entrance", "a key of some length");
  firmware::Supervisor supervisor;
  supervisor.Start(0xfffffff0);
  supervisor.SetOnline(supervisor.TakeJoin(0xfffffff0), 0xfffffff0);
  messenger.Identify(4000000000);
  supervisor.HandleAnswer(messenger.HandleAnswer("nonce=4123456789"), 10);
  supervisor.HandleAnswer(messenger.HandleAnswer("ok"), 20);

  char message[firmware::kMessageBytes];
  TCCR1B = _BV(CS11) | _BV(CS10);  // A count every 4 microseconds.
  messenger.Compose(firmware::EchoToMillimetres(20000), message);
  const uint32_t counts = TCNT1;
  Print(message);
  Print(" took=");
  Print(ultoa(4 * counts, message, 10));
  if (supervisor.TakePing(50) && !supervisor.WantsRestart(50) && IsLit(supervisor.state(50), 50)) {
    Print(" ");
    Print(Describe(supervisor.state(50)));
  }
  Print("\n");
  cli();
  sleep_mode();  // Which ends simavr.
}
