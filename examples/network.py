"""The stage of networks.ts: reads addresses, and prints the network of each."""
import sys
from ipaddress import ip_network

for line in sys.stdin:
    address = line.strip()
    print(ip_network((address, 48 if ":" in address else 24), strict=False))
