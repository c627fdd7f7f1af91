package layout

// Nearly all of a large file is unsigned numbers. The loops here take a stretch of
// those straight from the scanner's buffer, and leave anything else to its next.

// countPlain moves past unsigned numbers up to the end of the line, and returns how many.
func (s *scanner) countPlain() (count int) {
	buffer, separates := s.buffer, s.separates
	at, inside := s.at, 0
	for ; at < len(buffer) && buffer[at] != '\n'; at++ {
		digit := int(plainBytes[buffer[at]])
		if digit == 0 && !separates[buffer[at]] {
			break
		}
		count += digit &^ inside
		inside = digit
	}
	if inside == 1 && (at == len(buffer) || buffer[at] != '\n') {
		// The last token goes on, so it is not ours.
		for count--; !separates[buffer[at-1]]; {
			at--
		}
	}
	if s.at = at; count > 0 {
		s.gap = 0
	}
	return count
}

var plainBytes = [256]byte{'0': 1, '1': 1, '2': 1, '3': 1, '4': 1, '5': 1, '6': 1, '7': 1, '8': 1, '9': 1, '.': 1}

// readWhole fills the start of costs with unsigned whole numbers, and returns how many.
func (s *scanner) readWhole(costs []float64) (count int) {
	const exactDigits = 15
	buffer, separates := s.buffer, s.separates
	for at := s.at; count < len(costs) && at < len(buffer); {
		if separates[buffer[at]] {
			if buffer[at] == '\n' {
				s.line++
			}
			at++
			s.at = at
			continue
		}
		value, start := int64(0), at
		for ; at < len(buffer) && buffer[at]-'0' <= 9; at++ {
			value = value*10 + int64(buffer[at]-'0')
		}
		if at == len(buffer) || !separates[buffer[at]] || at-start > exactDigits {
			break
		}
		costs[count], s.at, s.gap = float64(value), at, 0
		count++
	}
	return count
}
