opacity: 0.9
